# The settings of the tailwatch service in docker-compose.yml. config/tailwatch.yml lists all keys.
kafka:
  bootstrap: kafka:19092

topics:
  partitions: 4
  replication: 1

# The simulated feed has one service, whose series are judged together.
groups:
  - by: [service]
    wait: 2s

notify:
  page_url: http://localhost:8080
  alertmanager:
    urls: [http://alertmanager:9093]
