<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <!-- It has no parent, so that importing it manages no other library's version. -->
  <groupId>dev.ensuite</groupId>
  <artifactId>ensuite-bom</artifactId>
  <version>0.1.0</version>
  <packaging>pom</packaging>

  <name>Ensuite BOM</name>
  <description>One version for all of Ensuite's artifacts.</description>

  <licenses>
    <license>
      <name>Apache-2.0</name>
      <url>https://www.apache.org/licenses/LICENSE-2.0.txt</url>
    </license>
  </licenses>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>dev.ensuite</groupId>
        <artifactId>suite-engine</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.ensuite</groupId>
        <artifactId>suite-helpers-services</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.ensuite</groupId>
        <artifactId>suite-helpers-postgres</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.ensuite</groupId>
        <artifactId>suite-helpers-redis</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.ensuite</groupId>
        <artifactId>suite-helpers-mariadb</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.ensuite</groupId>
        <artifactId>suite-helpers-kafka</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.ensuite</groupId>
        <artifactId>suite-helpers-http</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.ensuite</groupId>
        <artifactId>suite-helpers-openapi</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.ensuite</groupId>
        <artifactId>suite-helpers-kit</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.ensuite</groupId>
        <artifactId>suite-helpers-jupiter</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.ensuite</groupId>
        <artifactId>suite-helpers-sandbox</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.ensuite</groupId>
        <artifactId>suite-helpers-spring</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-install-plugin</artifactId>
          <version>3.2.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-deploy-plugin</artifactId>
          <version>3.2.0</version>
        </plugin>
        <plugin>
          <groupId>com.diffplug.spotless</groupId>
          <artifactId>spotless-maven-plugin</artifactId>
          <version>3.11.0</version>
          <configuration>
            <skip>true</skip>
          </configuration>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>
</project>
