<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.ensuite</groupId>
    <artifactId>ensuite-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../../pom.xml</relativePath>
  </parent>

  <artifactId>internal-jackson-1</artifactId>
  <packaging>pom</packaging>
  <name>Ensuite's way to Jackson, step 1</name>
  <description>Maven takes the version of a library that is nearest. Three steps put ours further away than the application's.</description>

  <dependencies>
    <dependency>
      <groupId>dev.ensuite</groupId>
      <artifactId>internal-jackson-2</artifactId>
      <version>${project.version}</version>
      <type>pom</type>
    </dependency>
  </dependencies>
</project>
