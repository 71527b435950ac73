spring:
  kafka:
    producer:
      bootstrap-servers:
        - 127.0.0.1:${named.port}
        - localhost:${named.port}
      security:
        protocol: SSL
