<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.github.camelrfid</groupId>
    <artifactId>camel-rfid-examples</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>camel-rfid-example-access-control</artifactId>
  <name>camel-rfid example: access control</name>
  <description>Opens a door with a relay pulse when a known HF card is presented</description>

  <properties>
    <exec.mainClass>io.github.camelrfid.examples.accesscontrol.AccessControlRoutes</exec.mainClass>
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
      <artifactId>camel-direct</artifactId>
    </dependency>
    <!-- Needed only for a reader on USB (rfid:rrhf:usb). -->
    <dependency>
      <groupId>org.hid4java</groupId>
      <artifactId>hid4java</artifactId>
      <version>0.8.0</version>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <version>${slf4j.version}</version>
      <scope>runtime</scope>
    </dependency>
  </dependencies>
</project>
