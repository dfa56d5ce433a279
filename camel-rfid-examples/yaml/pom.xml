<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.github.camelrfid</groupId>
    <artifactId>camel-rfid-examples</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>camel-rfid-example-yaml</artifactId>
  <name>camel-rfid example: yaml</name>
  <description>Reads and writes tags with routes in YAML, and no Java</description>

  <properties>
    <exec.mainClass>org.apache.camel.main.Main</exec.mainClass>
  </properties>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>org.apache.camel</groupId>
        <artifactId>camel-bom</artifactId>
        <version>${camel.version}</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <dependencies>
    <dependency>
      <groupId>io.github.camelrfid</groupId>
      <artifactId>camel-rfid-component</artifactId>
    </dependency>
    <!-- Needed only for simulated readers (rfid:...:sim URIs) and for the test. -->
    <dependency>
      <groupId>io.github.camelrfid</groupId>
      <artifactId>camel-rfid-simulator</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.camel</groupId>
      <artifactId>camel-main</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.camel</groupId>
      <artifactId>camel-yaml-dsl</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <version>${slf4j.version}</version>
      <scope>runtime</scope>
    </dependency>
    <!-- The test also runs the routes with rfid run. -->
    <dependency>
      <groupId>io.github.camelrfid</groupId>
      <artifactId>camel-rfid-cli</artifactId>
      <version>${camel-rfid.version}</version>
      <scope>test</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
