<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.ensuite</groupId>
    <artifactId>ensuite-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>suite-helpers-testcontainers</artifactId>
  <name>Ensuite for Testcontainers</name>
  <description>Serves declared containers without Docker, and puts helpers on them.</description>
  <properties>
    <module.name>dev.ensuite.helpers.testcontainers</module.name>
  </properties>
  <dependencies>
    <dependency>
      <groupId>dev.ensuite</groupId>
      <artifactId>suite-helpers-services</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.ensuite</groupId>
      <artifactId>internal-json</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.testcontainers</groupId>
      <artifactId>testcontainers</artifactId>
      <version>${testcontainers.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <scope>provided</scope>
    </dependency>
  </dependencies>
</project>
