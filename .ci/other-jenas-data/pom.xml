<?xml version="1.0" encoding="UTF-8"?>
<!-- Only names the jars of one version of stock Jena. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>org.specqp</groupId>
  <artifactId>stock-jena</artifactId>
  <version>0</version>

  <dependencies>
    <dependency>
      <groupId>org.apache.jena</groupId>
      <artifactId>jena-tdb2</artifactId>
      <version>${jena.version}</version>
    </dependency>
  </dependencies>
</project>
