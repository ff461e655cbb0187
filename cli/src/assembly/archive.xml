<?xml version="1.0" encoding="UTF-8"?>
<!-- target/specqp-VERSION.tar.gz, which runs anywhere with only Java. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>archive</id>
  <formats>
    <format>tar.gz</format>
  </formats>
  <componentDescriptors>
    <componentDescriptor>libraries.xml</componentDescriptor>
  </componentDescriptors>
  <files>
    <file>
      <source>${project.basedir}/../specqp</source>
      <fileMode>0755</fileMode>
    </file>
    <file>
      <source>${project.basedir}/../fuseki-module/target/specqp-fuseki.jar</source>
      <outputDirectory>fuseki</outputDirectory>
    </file>
  </files>
  <fileSets>
    <fileSet>
      <directory>${project.basedir}/..</directory>
      <outputDirectory>.</outputDirectory>
      <includes>
        <include>LICENSE</include>
        <include>README.md</include>
        <include>config/**</include>
        <include>docs/**</include>
        <include>testdata/**</include>
      </includes>
    </fileSet>
  </fileSets>
</assembly>
