<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.ensuite</groupId>
    <artifactId>ensuite-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>suite-helpers-jupiter</artifactId>
  <name>Ensuite for Jupiter</name>
  <description>Ensuite's helpers in plain Jupiter classes.</description>

  <properties>
    <module.name>dev.ensuite.jupiter</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.ensuite</groupId>
      <artifactId>suite-engine</artifactId>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.ensuite</groupId>
      <artifactId>suite-helpers-postgres</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.ensuite</groupId>
      <artifactId>suite-helpers-redis</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.ensuite</groupId>
      <artifactId>suite-helpers-http</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.ensuite</groupId>
      <artifactId>suite-helpers-kit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>redis.clients</groupId>
      <artifactId>jedis</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.junit.platform</groupId>
      <artifactId>junit-platform-testkit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
