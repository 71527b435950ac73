<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.ensuite</groupId>
    <artifactId>ensuite-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>suite-helpers-micronaut</artifactId>
  <name>Ensuite for Micronaut</name>
  <description>Private state for each test of a Micronaut application.</description>

  <properties>
    <module.name>dev.ensuite.helpers.micronaut</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.ensuite</groupId>
      <artifactId>suite-helpers-jupiter</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.ensuite</groupId>
      <artifactId>suite-helpers-sandbox</artifactId>
    </dependency>
    <!-- The user brings these. Its tests are real builds, in .dev/consumers. -->
    <dependency>
      <groupId>io.micronaut</groupId>
      <artifactId>micronaut-inject</artifactId>
      <version>4.10.15</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>
</project>
