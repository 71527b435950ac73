<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>example</groupId>
    <artifactId>alone</artifactId>
    <version>1</version>
  </parent>
  <artifactId>engine</artifactId>
  <dependencies>
    <dependency>
      <groupId>dev.ensuite</groupId>
      <artifactId>suite-engine</artifactId>
      <scope>test</scope>
    </dependency>
    <!-- An API that cannot use its provider, and would say so when first called. -->
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
      <version>1.7.36</version>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <version>2.0.20</version>
    </dependency>
  </dependencies>
</project>
