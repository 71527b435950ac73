<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <!-- The test fills in the version. -->
  <parent>
    <groupId>org.springframework.boot</groupId>
    <artifactId>spring-boot-starter-parent</artifactId>
    <version>BOOT</version>
    <relativePath/>
  </parent>

  <groupId>example</groupId>
  <artifactId>old-boot</artifactId>
  <version>1</version>
  <properties>
    <java.version>17</java.version>
    <argLine>-XX:TieredStopAtLevel=1</argLine>
  </properties>
  <dependencies>
    <dependency>
      <groupId>dev.ensuite</groupId>
      <artifactId>suite-helpers-spring</artifactId>
      <version>${ensuite.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-starter-test</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
