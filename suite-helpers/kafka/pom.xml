<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.ensuite</groupId>
    <artifactId>ensuite-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>suite-helpers-kafka</artifactId>
  <name>Ensuite Kafka</name>
  <description>A real Kafka broker for every test.</description>

  <properties>
    <module.name>dev.ensuite.helpers.kafka</module.name>
    <kafka.version>4.4.0</kafka.version>
    <argLine>-XX:TieredStopAtLevel=1</argLine>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.ensuite</groupId>
      <artifactId>suite-helpers-services</artifactId>
    </dependency>
  </dependencies>

  <profiles>
    <!-- The broker's jars go inside ours, for a JVM of their own, and so onto no class path of a user's. -->
    <profile>
      <id>broker</id>
      <activation>
        <activeByDefault>true</activeByDefault>
      </activation>
      <dependencies>
        <dependency>
          <groupId>org.apache.kafka</groupId>
          <artifactId>kafka_2.13</artifactId>
          <version>${kafka.version}</version>
          <scope>provided</scope>
        </dependency>
        <dependency>
          <groupId>org.apache.kafka</groupId>
          <artifactId>kafka-server</artifactId>
          <version>${kafka.version}</version>
          <scope>provided</scope>
        </dependency>
        <dependency>
          <groupId>org.apache.kafka</groupId>
          <artifactId>kafka-server-common</artifactId>
          <version>${kafka.version}</version>
          <scope>provided</scope>
        </dependency>
        <dependency>
          <groupId>org.apache.kafka</groupId>
          <artifactId>kafka-metadata</artifactId>
          <version>${kafka.version}</version>
          <scope>provided</scope>
        </dependency>
        <dependency>
          <groupId>org.apache.kafka</groupId>
          <artifactId>kafka-storage</artifactId>
          <version>${kafka.version}</version>
          <scope>provided</scope>
        </dependency>
        <dependency>
          <groupId>org.slf4j</groupId>
          <artifactId>slf4j-simple</artifactId>
          <version>2.0.20</version>
          <scope>provided</scope>
        </dependency>
      </dependencies>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-dependency-plugin</artifactId>
            <version>3.9.0</version>
            <executions>
              <execution>
                <phase>generate-resources</phase>
                <goals>
                  <goal>copy-dependencies</goal>
                  <goal>build-classpath</goal>
                </goals>
                <configuration>
                  <includeScope>provided</includeScope>
                  <excludeArtifactIds>jspecify,error_prone_annotations</excludeArtifactIds>
                  <outputDirectory>${project.build.outputDirectory}/dev/ensuite/helpers/kafka/internal/jars</outputDirectory>
                  <outputFile>${project.build.outputDirectory}/dev/ensuite/helpers/kafka/internal/jars/list</outputFile>
                  <prefix>.</prefix>
                  <fileSeparator>/</fileSeparator>
                  <pathSeparator>,</pathSeparator>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
    <!-- This turns the other off: the first examples do without the broker. -->
    <profile>
      <id>examples</id>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <configuration>
              <excludes>
                <exclude>**/internal/broker/**</exclude>
              </excludes>
            </configuration>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
