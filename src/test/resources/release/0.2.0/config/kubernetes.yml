# The settings of the pods. config/tailwatch.yml lists all keys.
kafka:
  bootstrap: kafka:9092
  # The other pod keeps a copy of each window, so it takes over without a restore.
  standby_replicas: 1

topics:
  partitions: 12
  replication: 3
