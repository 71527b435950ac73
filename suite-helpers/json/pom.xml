<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.ensuite</groupId>
    <artifactId>ensuite-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>internal-json</artifactId>
  <name>Ensuite's copy of Jackson</name>
  <description>Jackson under a name of our own, shared by the helpers. It has no public API.</description>
  <properties>
    <module.name>dev.ensuite.helpers.json</module.name>
  </properties>
  <build>
    <plugins>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <configuration>
          <transformers combine.children="append">
            <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
              <resource>META-INF/NOTICE</resource>
            </transformer>
          </transformers>
          <artifactSet>
            <includes>
              <include>com.fasterxml.*:*</include>
              <include>org.codehaus.woodstox:*</include>
            </includes>
          </artifactSet>
          <filters combine.children="append">
            <!-- Woodstox must not become the application's XML parser. -->
            <filter>
              <artifact>com.fasterxml.woodstox:*</artifact>
              <excludes>
                <exclude>META-INF/services/**</exclude>
                <exclude>com/ctc/wstx/msv/**</exclude>
                <exclude>com/ctc/wstx/osgi/**</exclude>
                <exclude>com/ctc/wstx/shaded/**</exclude>
              </excludes>
            </filter>
          </filters>
          <relocations>
            <relocation>
              <pattern>com.fasterxml.jackson</pattern>
              <shadedPattern>${jackson.relocated}</shadedPattern>
            </relocation>
            <relocation>
              <pattern>com.ctc.wstx</pattern>
              <shadedPattern>dev.ensuite.helpers.json.internal.wstx</shadedPattern>
            </relocation>
            <relocation>
              <pattern>org.codehaus.stax2</pattern>
              <shadedPattern>dev.ensuite.helpers.json.internal.stax2</shadedPattern>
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
          <groupId>com.fasterxml.jackson.core</groupId>
          <artifactId>jackson-databind</artifactId>
        </dependency>
        <!-- Not optional: under mvn test, the other modules run on the jars as they are. -->
        <dependency>
          <groupId>com.fasterxml.jackson.datatype</groupId>
          <artifactId>jackson-datatype-jsr310</artifactId>
        </dependency>
        <dependency>
          <groupId>com.fasterxml.jackson.dataformat</groupId>
          <artifactId>jackson-dataformat-xml</artifactId>
          <optional>true</optional>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
