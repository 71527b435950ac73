<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.ensuite</groupId>
    <artifactId>ensuite-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <!-- It is apart from the helper so that Quarkus can load it with the application's Hibernate. -->
  <artifactId>internal-dialect</artifactId>
  <name>Ensuite's dialect for Hibernate</name>
  <description>For MariaDB where it stands in for MySQL. It has no public API.</description>
  <properties>
    <module.name>dev.ensuite.helpers.dialect</module.name>
    <maven.javadoc.skip>true</maven.javadoc.skip>
  </properties>
  <dependencies>
    <dependency>
      <groupId>org.hibernate.orm</groupId>
      <artifactId>hibernate-core</artifactId>
      <version>${hibernate.version}</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>
</project>
