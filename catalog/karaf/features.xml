<?xml version="1.0" encoding="UTF-8"?>
<features xmlns="http://karaf.apache.org/xmlns/features/v1.6.0" name="camel-rfid-${project.version}">

  <!-- This file references no Camel feature repository. Add the repository of your Camel version first. -->
  <feature name="camel-rfid" version="${project.version}" description="The RFID component">
    <feature version="[4.14,5)">camel-core</feature>
    <feature version="[4.14,5)">camel-netty</feature>
    <bundle dependency="true">mvn:com.fasterxml.jackson.core/jackson-annotations/${jackson.version}</bundle>
    <bundle dependency="true">mvn:com.fasterxml.jackson.core/jackson-core/${jackson.version}</bundle>
    <bundle dependency="true">mvn:com.fasterxml.jackson.core/jackson-databind/${jackson.version}</bundle>
    <bundle dependency="true">mvn:com.fazecast/jSerialComm/${jserialcomm.version}</bundle>
    <bundle>mvn:io.github.camelrfid/camel-rfid-component/${project.version}</bundle>
  </feature>

  <feature name="camel-rfid-spool" version="${project.version}" description="The option spoolDirectory, and the endpoint rfid-spool">
    <feature version="${project.version}">camel-rfid</feature>
    <bundle>mvn:org.xerial/sqlite-jdbc/${sqlite.version}</bundle>
  </feature>

  <feature name="camel-rfid-usb" version="${project.version}" description="The transport usb">
    <feature prerequisite="true">wrap</feature>
    <feature version="${project.version}">camel-rfid</feature>
    <bundle>mvn:net.java.dev.jna/jna/${jna.version}</bundle>
    <bundle>wrap:mvn:org.hid4java/hid4java/${hid4java.version}$Bundle-SymbolicName=org.hid4java&amp;Bundle-Version=${hid4java.version}&amp;Export-Package=org.hid4java.*&amp;Import-Package=com.sun.jna</bundle>
  </feature>

  <feature name="camel-rfid-simulator" version="${project.version}" description="The transport sim">
    <feature version="${project.version}">camel-rfid</feature>
    <bundle>mvn:io.github.camelrfid/camel-rfid-simulator/${project.version}</bundle>
  </feature>
</features>
