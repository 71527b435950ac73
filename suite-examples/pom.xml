<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.ensuite</groupId>
    <artifactId>ensuite-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>suite-examples</artifactId>
  <packaging>pom</packaging>
  <name>Ensuite examples</name>
  <description>Projects that use Ensuite as its users do. None is published.</description>

  <modules>
    <module>shop</module>
    <module>bookings</module>
  </modules>

  <properties>
    <spring-boot.version>4.2.0</spring-boot.version>
    <module.name>example</module.name>
    <maven.source.skip>true</maven.source.skip>
    <maven.javadoc.skip>true</maven.javadoc.skip>
    <maven.install.skip>true</maven.install.skip>
    <maven.deploy.skip>true</maven.deploy.skip>
  </properties>

  <profiles>
    <!-- The first examples do without these, and without the large binaries that orders needs. -->
    <profile>
      <id>checks</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <modules>
        <module>adopted</module>
        <module>orders</module>
        <module>receipts</module>
        <module>own-helper</module>
      </modules>
      <!-- The examples for Quarkus and Micronaut are no modules. The consumer builds run them. -->
      <build>
        <plugins>
          <plugin>
            <groupId>com.diffplug.spotless</groupId>
            <artifactId>spotless-maven-plugin</artifactId>
            <configuration>
              <java>
                <includes combine.children="append">
                  <include>quarkus/src/**/*.java</include>
                  <include>micronaut/src/**/*.java</include>
                </includes>
              </java>
            </configuration>
          </plugin>
          <plugin>
            <artifactId>maven-checkstyle-plugin</artifactId>
            <configuration>
              <sourceDirectories combine.children="append">
                <sourceDirectory>quarkus/src</sourceDirectory>
                <sourceDirectory>micronaut/src</sourceDirectory>
              </sourceDirectories>
            </configuration>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
