<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.ensuite</groupId>
    <artifactId>ensuite-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>suite-helpers-kit</artifactId>
  <name>Ensuite kit</name>
  <description>Soft assertions, mocks, clocks, failing I/O and generated cases.</description>

  <properties>
    <module.name>dev.ensuite.helpers.kit</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.ensuite</groupId>
      <artifactId>suite-engine</artifactId>
    </dependency>
    <dependency>
      <groupId>org.assertj</groupId>
      <artifactId>assertj-core</artifactId>
      <version>3.27.7</version>
      <scope>compile</scope>
    </dependency>
    <dependency>
      <groupId>dev.ensuite</groupId>
      <artifactId>internal-json</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.mockito</groupId>
      <artifactId>mockito-core</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>uk.org.webcompere</groupId>
      <artifactId>system-stubs-core</artifactId>
      <version>2.1.8</version>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.dataformat</groupId>
      <artifactId>jackson-dataformat-xml</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>tools.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
      <version>3.0.4</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.datatype</groupId>
      <artifactId>jackson-datatype-jsr310</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <configuration>
          <transformers combine.children="append">
            <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
              <resource>META-INF/NOTICE.txt</resource>
            </transformer>
          </transformers>
          <artifactSet>
            <includes>
              <include>org.apache.commons:commons-csv</include>
              <include>commons-io:commons-io</include>
              <include>commons-codec:commons-codec</include>
              <include>org.yaml:*</include>
              <include>net.javacrumbs.json-unit:*</include>
              <include>org.hamcrest:hamcrest</include>
            </includes>
          </artifactSet>
          <relocations>
            <relocation>
              <pattern>org.apache.commons</pattern>
              <shadedPattern>dev.ensuite.helpers.cases.internal.commons</shadedPattern>
            </relocation>
            <relocation>
              <pattern>org.yaml.snakeyaml</pattern>
              <shadedPattern>dev.ensuite.helpers.cases.internal.yaml</shadedPattern>
            </relocation>
            <relocation>
              <pattern>com.fasterxml.jackson</pattern>
              <shadedPattern>${jackson.relocated}</shadedPattern>
            </relocation>
            <relocation>
              <pattern>net.javacrumbs.jsonunit</pattern>
              <shadedPattern>dev.ensuite.helpers.expect.internal.jsonunit</shadedPattern>
            </relocation>
            <relocation>
              <pattern>org.hamcrest</pattern>
              <shadedPattern>dev.ensuite.helpers.expect.internal.hamcrest</shadedPattern>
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
        <!-- Only to compile against: the jar calls the copy in internal-json. -->
        <dependency>
          <groupId>com.fasterxml.jackson.core</groupId>
          <artifactId>jackson-databind</artifactId>
        </dependency>
        <dependency>
          <groupId>net.javacrumbs.json-unit</groupId>
          <artifactId>json-unit-core</artifactId>
          <version>6.4.1</version>
        </dependency>
        <dependency>
          <groupId>org.yaml</groupId>
          <artifactId>snakeyaml</artifactId>
          <version>2.7</version>
        </dependency>
        <dependency>
          <groupId>org.apache.commons</groupId>
          <artifactId>commons-csv</artifactId>
          <version>1.14.1</version>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
