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
    <!-- javac always warns of an incubator module, so here it is the strict execution below that fails on warnings. -->
    <maven.compiler.failOnWarning>false</maven.compiler.failOnWarning>
  </properties>
  <profiles>
    <profile>
      <id>lint</id>
      <activation>
        <property><name>!quick</name></property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <executions>
              <execution>
                <id>strict</id>
                <phase>process-classes</phase>
                <goals><goal>compile</goal></goals>
                <configuration>
                  <outputDirectory>${project.build.directory}/strict-classes</outputDirectory>
                  <failOnWarning>true</failOnWarning>
                  <excludes>
                    <exclude>module-info.java</exclude>
                    <exclude>**/SpeirsVector*.java</exclude>
                  </excludes>
                  <compilerArgs>
                    <arg>-XDcompilePolicy=simple</arg>
                    <arg>--should-stop=ifError=FLOW</arg>
                    <arg>${errorprone} -Xep:NullAway:OFF -XepOpt:NullAway:AnnotatedPackages=org.copeflow</arg>
                  </compilerArgs>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
