<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.copeflow</groupId>
    <artifactId>copeflow</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>copeflow-forcing-producer</artifactId>
  <description>Files to forcing frames and transport matrices.</description>
  <dependencies>
    <dependency>
      <groupId>org.copeflow</groupId>
      <artifactId>copeflow-models</artifactId>
    </dependency>
    <dependency>
      <groupId>org.copeflow</groupId>
      <artifactId>copeflow-files</artifactId>
    </dependency>
    <dependency>
      <groupId>org.copeflow</groupId>
      <artifactId>copeflow-tables</artifactId>
    </dependency>
    <dependency>
      <groupId>org.copeflow</groupId>
      <artifactId>copeflow-netcdf</artifactId>
    </dependency>
    <dependency>
      <groupId>org.copeflow</groupId>
      <artifactId>copeflow-streaming</artifactId>
    </dependency>
    <dependency>
      <groupId>org.ejml</groupId>
      <artifactId>ejml-dsparse</artifactId>
    </dependency>
    <dependency>
      <groupId>com.google.guava</groupId>
      <artifactId>guava</artifactId>
    </dependency>
    <dependency>
      <groupId>com.google.jimfs</groupId>
      <artifactId>jimfs</artifactId>
      <version>1.3.2</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
