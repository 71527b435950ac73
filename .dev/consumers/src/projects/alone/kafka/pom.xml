<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>example</groupId>
    <artifactId>alone</artifactId>
    <version>1</version>
  </parent>
  <artifactId>kafka</artifactId>
  <dependencies>
    <dependency>
      <groupId>dev.ensuite</groupId>
      <artifactId>suite-helpers-kafka</artifactId>
      <scope>test</scope>
    </dependency>
    <!-- The application's own, and the oldest that we take. -->
    <dependency>
      <groupId>org.apache.kafka</groupId>
      <artifactId>kafka-clients</artifactId>
      <version>3.0.0</version>
    </dependency>
  </dependencies>
</project>
