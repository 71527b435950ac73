<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>example</groupId>
    <artifactId>alone</artifactId>
    <version>1</version>
  </parent>
  <artifactId>mail</artifactId>
  <dependencies>
    <dependency>
      <groupId>dev.ensuite</groupId>
      <artifactId>suite-helpers-mail</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
