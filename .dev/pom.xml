<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.ensuite</groupId>
    <artifactId>ensuite-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>ensuite-dev</artifactId>
  <packaging>pom</packaging>
  <name>Ensuite's own checks</name>
  <description>Consumer builds and benchmarks, for maintainers. None is published.</description>

  <modules>
    <module>bookings-usual</module>
    <module>benchmarks</module>
    <module>lanes</module>
    <module>consumers</module>
  </modules>

  <properties>
    <spring-boot.version>4.2.0</spring-boot.version>
    <module.name>example</module.name>
    <maven.source.skip>true</maven.source.skip>
    <maven.javadoc.skip>true</maven.javadoc.skip>
    <maven.install.skip>true</maven.install.skip>
    <maven.deploy.skip>true</maven.deploy.skip>
  </properties>
</project>
