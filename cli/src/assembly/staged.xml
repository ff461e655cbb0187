<?xml version="1.0" encoding="UTF-8"?>
<!-- target/staged/lib, which the launcher takes in a checkout. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>staged</id>
  <formats>
    <format>dir</format>
  </formats>
  <includeBaseDirectory>false</includeBaseDirectory>
  <componentDescriptors>
    <componentDescriptor>libraries.xml</componentDescriptor>
  </componentDescriptors>
</assembly>
