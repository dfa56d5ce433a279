<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.github.camelrfid</groupId>
    <artifactId>camel-rfid-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>camel-rfid-examples</artifactId>
  <packaging>pom</packaging>
  <name>camel-rfid examples</name>
  <description>Small projects to copy out and run</description>

  <modules>
    <module>support</module>
    <module>access-control</module>
    <module>commissioning</module>
    <module>dock-door</module>
    <module>file</module>
  </modules>

  <properties>
    <!-- Separate from project.version, so that a copied example can have its own version. -->
    <camel-rfid.version>0.2.0</camel-rfid.version>
    <kafka.version>4.1.1</kafka.version>
  </properties>

  <!-- Each example imports the BOM of its own runtime. -->
  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>io.github.camelrfid</groupId>
        <artifactId>camel-rfid-component</artifactId>
        <version>${camel-rfid.version}</version>
      </dependency>
      <dependency>
        <groupId>io.github.camelrfid</groupId>
        <artifactId>camel-rfid-simulator</artifactId>
        <version>${camel-rfid.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <groupId>org.codehaus.mojo</groupId>
          <artifactId>exec-maven-plugin</artifactId>
          <configuration>
            <!-- Restores the log level. An example runs in Maven's JVM, where mvn -q would otherwise hide everything
                 but errors. -->
            <systemProperties>
              <systemProperty>
                <key>org.slf4j.simpleLogger.defaultLogLevel</key>
                <value>info</value>
              </systemProperty>
            </systemProperties>
          </configuration>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>

  <profiles>
    <!-- The examples whose tests start a runtime or a broker. -Dquick leaves them out. -->
    <profile>
      <id>thorough</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <modules>
        <module>kafka</module>
        <module>kafka-commands</module>
        <module>kafka-streams</module>
        <module>failover</module>
        <module>jms</module>
        <module>yaml</module>
        <module>quarkus</module>
        <module>spring-boot</module>
        <module>karaf</module>
      </modules>
    </profile>
  </profiles>
</project>
