<?xml version="1.0" encoding="UTF-8"?>
<features xmlns="http://karaf.apache.org/xmlns/features/v1.6.0" name="example">

  <feature name="example" version="%{project.version}">
    <feature>camel-rfid</feature>
    <feature>camel-rfid-spool</feature>
    <feature>camel-rfid-simulator</feature>
    <bundle start-level="90">file:example/%{project.build.finalName}.jar</bundle>
  </feature>

  <!-- These two features replace Camel's features of the same names. They wrap Camel's plain jars. -->
  <feature name="camel-core" version="%{camel.version}" start-level="50">
    <bundle>wrap:mvn:org.apache.camel/camel-api/%{camel.version}$Bundle-SymbolicName=camel-api&amp;%{wrapping}</bundle>
    <bundle>wrap:mvn:org.apache.camel/camel-management-api/%{camel.version}$Bundle-SymbolicName=camel-management-api&amp;%{wrapping}</bundle>
    <bundle>wrap:mvn:org.apache.camel/camel-util/%{camel.version}$Bundle-SymbolicName=camel-util&amp;%{wrapping}</bundle>
    <bundle>wrap:mvn:org.apache.camel/camel-util-json/%{camel.version}$Bundle-SymbolicName=camel-util-json&amp;%{wrapping}</bundle>
    <bundle>wrap:mvn:org.apache.camel/camel-support/%{camel.version}$Bundle-SymbolicName=camel-support&amp;%{wrapping}</bundle>
    <bundle>wrap:mvn:org.apache.camel/camel-base/%{camel.version}$Bundle-SymbolicName=camel-base&amp;%{wrapping}</bundle>
    <bundle>wrap:mvn:org.apache.camel/camel-base-engine/%{camel.version}$Bundle-SymbolicName=camel-base-engine&amp;%{wrapping}</bundle>
    <bundle>wrap:mvn:org.apache.camel/camel-core-model/%{camel.version}$Bundle-SymbolicName=camel-core-model&amp;%{wrapping}</bundle>
    <bundle>wrap:mvn:org.apache.camel/camel-core-reifier/%{camel.version}$Bundle-SymbolicName=camel-core-reifier&amp;%{wrapping}</bundle>
    <bundle>wrap:mvn:org.apache.camel/camel-core-processor/%{camel.version}$Bundle-SymbolicName=camel-core-processor&amp;%{wrapping}</bundle>
    <bundle>wrap:mvn:org.apache.camel/camel-core-engine/%{camel.version}$Bundle-SymbolicName=camel-core-engine&amp;%{wrapping}</bundle>
    <bundle>wrap:mvn:org.apache.camel/camel-core-languages/%{camel.version}$Bundle-SymbolicName=camel-core-languages&amp;%{wrapping}</bundle>
    <bundle>wrap:mvn:org.apache.camel/camel-xml-jaxp-util/%{camel.version}$Bundle-SymbolicName=camel-xml-jaxp-util&amp;%{wrapping}</bundle>
    <bundle>mvn:org.apache.camel.karaf/camel-core-osgi/%{camel-karaf.version}</bundle>
  </feature>

  <feature name="camel-netty" version="%{camel.version}" start-level="50">
    <bundle>mvn:io.netty/netty-common/%{netty.version}</bundle>
    <bundle>mvn:io.netty/netty-buffer/%{netty.version}</bundle>
    <bundle>mvn:io.netty/netty-resolver/%{netty.version}</bundle>
    <bundle>mvn:io.netty/netty-transport/%{netty.version}</bundle>
    <bundle>mvn:io.netty/netty-transport-native-unix-common/%{netty.version}</bundle>
    <bundle>mvn:io.netty/netty-codec/%{netty.version}</bundle>
    <bundle>mvn:io.netty/netty-handler/%{netty.version}</bundle>
    <bundle>wrap:mvn:org.apache.camel/camel-netty/%{camel.version}$Bundle-SymbolicName=camel-netty&amp;%{wrapping}</bundle>
  </feature>
</features>
