<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.ensuite</groupId>
    <artifactId>ensuite-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>suite-helpers-openapi</artifactId>
  <name>Ensuite OpenAPI</name>
  <description>Calls the operations of an OpenAPI or Swagger document.</description>

  <properties>
    <module.name>dev.ensuite.helpers.openapi</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.ensuite</groupId>
      <artifactId>suite-helpers-http</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <configuration>
          <artifactSet>
            <includes>
              <include>com.networknt:*</include>
              <include>com.ethlo.time:*</include>
              <include>org.slf4j:*</include>
              <include>org.snakeyaml:*</include>
            </includes>
          </artifactSet>
          <filters combine.children="append">
            <!-- Left at the root, these would stand in for those of the application's own copy. -->
            <filter>
              <artifact>com.networknt:*</artifact>
              <excludes>
                <exclude>draft*/**</exclude>
                <exclude>jsv-messages_*</exclude>
              </excludes>
            </filter>
          </filters>
          <transformers combine.children="append">
            <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
              <resource>META-INF/NOTICE</resource>
            </transformer>
          </transformers>
          <relocations>
            <relocation>
              <pattern>com.networknt</pattern>
              <shadedPattern>dev.ensuite.helpers.openapi.internal.networknt</shadedPattern>
            </relocation>
            <relocation>
              <pattern>jsv-messages</pattern>
              <shadedPattern>dev/ensuite/helpers/openapi/internal/jsv-messages</shadedPattern>
            </relocation>
            <relocation>
              <pattern>ucd/</pattern>
              <shadedPattern>dev/ensuite/helpers/openapi/internal/ucd/</shadedPattern>
            </relocation>
            <relocation>
              <pattern>leap_second_dates</pattern>
              <shadedPattern>dev/ensuite/helpers/openapi/internal/leap_second_dates</shadedPattern>
              <rawString>true</rawString>
            </relocation>
            <relocation>
              <pattern>com.ethlo</pattern>
              <shadedPattern>dev.ensuite.helpers.openapi.internal.ethlo</shadedPattern>
            </relocation>
            <relocation>
              <pattern>com.fasterxml.jackson</pattern>
              <shadedPattern>${jackson.relocated}</shadedPattern>
            </relocation>
            <relocation>
              <pattern>org.slf4j</pattern>
              <shadedPattern>dev.ensuite.helpers.openapi.internal.slf4j</shadedPattern>
            </relocation>
            <relocation>
              <pattern>org.snakeyaml</pattern>
              <shadedPattern>dev.ensuite.helpers.openapi.internal.yaml</shadedPattern>
            </relocation>
          </relocations>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- What the jar holds. A user's build has no source folder, and so sees none of it. -->
    <profile>
      <id>relocated</id>
      <activation>
        <file>
          <exists>${basedir}/src</exists>
        </file>
      </activation>
      <dependencies>
        <dependency>
          <groupId>com.networknt</groupId>
          <artifactId>json-schema-validator</artifactId>
          <version>2.0.8</version>
          <exclusions>
            <exclusion>
              <groupId>com.fasterxml.jackson.dataformat</groupId>
              <artifactId>*</artifactId>
            </exclusion>
          </exclusions>
        </dependency>
        <dependency>
          <groupId>org.snakeyaml</groupId>
          <artifactId>snakeyaml-engine</artifactId>
          <version>3.2</version>
        </dependency>
        <!-- The validator logs through SLF4J, which warns unless it has a provider. -->
        <dependency>
          <groupId>org.slf4j</groupId>
          <artifactId>slf4j-nop</artifactId>
          <version>2.0.20</version>
          <optional>true</optional>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
