<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.ensuite</groupId>
    <artifactId>ensuite-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../../pom.xml</relativePath>
  </parent>

  <artifactId>internal-jackson-3</artifactId>
  <packaging>pom</packaging>
  <name>Ensuite's way to Jackson, step 3</name>
  <description>Maven takes the version of a library that is nearest. Three steps put ours further away than the application's.</description>

  <!-- Gradle takes the highest version and skips the profile, so it is told the oldest that has records. -->
  <dependencies>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
      <version>2.12.7.1</version>
    </dependency>
  </dependencies>

  <profiles>
    <profile>
      <id>maven</id>
      <activation>
        <jdk>[1,)</jdk>
      </activation>
      <dependencies>
        <dependency>
          <groupId>com.fasterxml.jackson.core</groupId>
          <artifactId>jackson-databind</artifactId>
          <version>${jackson.version}</version>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
