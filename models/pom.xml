<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.copeflow</groupId>
    <artifactId>copeflow</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>copeflow-models</artifactId>
  <description>Biology and transport arithmetic. Needs only the JDK.</description>
  <properties>
    <!-- javac always warns of an incubator module. .ci/run fails on any other warning here. -->
    <maven.compiler.failOnWarning>false</maven.compiler.failOnWarning>
    <test.jit/>
  </properties>
</project>
