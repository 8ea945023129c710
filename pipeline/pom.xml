<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.copeflow</groupId>
    <artifactId>copeflow</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>copeflow-pipeline</artifactId>
  <description>Configuration, the plan of a run, and the wiring of its stages.</description>
  <properties>
    <!-- These tests spend much of their time waiting for brokers and processes, so two classes run at once. -->
    <forkCount>2</forkCount>
  </properties>
  <dependencies>
    <dependency>
      <groupId>org.copeflow</groupId>
      <artifactId>copeflow-forcing-producer</artifactId>
    </dependency>
    <dependency>
      <groupId>org.copeflow</groupId>
      <artifactId>copeflow-model-processor</artifactId>
    </dependency>
    <dependency>
      <groupId>org.copeflow</groupId>
      <artifactId>copeflow-output-sink</artifactId>
    </dependency>
    <dependency>
      <groupId>org.tomlj</groupId>
      <artifactId>tomlj</artifactId>
    </dependency>
    <dependency>
      <groupId>org.locationtech.jts</groupId>
      <artifactId>jts-core</artifactId>
    </dependency>
    <dependency>
      <groupId>com.google.guava</groupId>
      <artifactId>guava</artifactId>
    </dependency>
  </dependencies>
  <build>
    <resources>
      <resource>
        <directory>src/main/resources</directory>
        <filtering>true</filtering>
      </resource>
    </resources>
  </build>
</project>
