<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.ensuite</groupId>
    <artifactId>ensuite-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>suite-helpers-sandbox</artifactId>
  <name>Ensuite sandbox</name>
  <description>Running instances of an application, each with services of its own, for any framework.</description>

  <properties>
    <module.name>dev.ensuite.helpers.sandbox</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.ensuite</groupId>
      <artifactId>suite-helpers-services</artifactId>
    </dependency>
    <!-- Each framework's module brings it. -->
    <dependency>
      <groupId>dev.ensuite</groupId>
      <artifactId>suite-helpers-jupiter</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.testcontainers</groupId>
      <artifactId>testcontainers</artifactId>
      <version>${testcontainers.version}</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>
</project>
