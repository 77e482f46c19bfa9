# From the project's root: docker build -f deploy/Dockerfile -t tailwatch:0.3.0 .
FROM maven:3.9.11-eclipse-temurin-17 AS build
WORKDIR /build
COPY . .
RUN --mount=type=cache,target=/root/.m2 mvn -B -q -Dquick -Dmaven.test.skip=true package

# Ubuntu, for its glibc: the native libraries of RocksDB and of Kafka's compression are built for it.
FROM eclipse-temurin:17.0.17_10-jre-noble
RUN useradd --uid 10001 --no-create-home --shell /usr/sbin/nologin tailwatch \
    && install -d -o tailwatch -g tailwatch /var/lib/tailwatch
COPY --from=build /build/target/tailwatch.jar /opt/tailwatch/tailwatch.jar
USER 10001
WORKDIR /var/lib/tailwatch
ENV TAILWATCH_HTTP_HOST=0.0.0.0
ENV TAILWATCH_STATE_DIR=/var/lib/tailwatch
EXPOSE 8080
# Bash alone, so that the image needs no HTTP client.
HEALTHCHECK --interval=10s --timeout=5s --start-period=2m CMD ["bash", "-c", "exec 3<>/dev/tcp/127.0.0.1/${TAILWATCH_HTTP_PORT:-8080} && printf 'GET /health/ready HTTP/1.0\\r\\n\\r\\n' >&3 && head -n 1 <&3 | grep -q ' 200 '"]
ENTRYPOINT ["java", "-XX:MaxRAMPercentage=70", "-XX:+ExitOnOutOfMemoryError", "-jar", "/opt/tailwatch/tailwatch.jar"]
CMD ["run"]
