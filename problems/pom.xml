<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.eigenstep</groupId>
    <artifactId>eigenstep</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>problems</artifactId>
  <name>eigenstep problems</name>
  <description>Standard stiff test problems with their published references.</description>

  <dependencies>
    <dependency>
      <groupId>io.eigenstep</groupId>
      <artifactId>solver-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.locationtech.jts</groupId>
      <artifactId>jts-core</artifactId>
    </dependency>
    <dependency>
      <groupId>io.eigenstep</groupId>
      <artifactId>solver-parallel</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <!-- These tests run on two threads of one JVM (junit-platform.properties), to share compiled code and runs. -->
          <forkCount>1</forkCount>
        </configuration>
        <executions>
          <!-- Whole runs of the built-in problems. They are long enough to need the optimizing JIT compiler. -->
          <execution>
            <id>default-test</id>
            <configuration>
              <!-- Without its intrinsics, Math gives the same bits on every processor, as BaselineTest requires. -->
              <argLine>
                -XX:+UnlockDiagnosticVMOptions -XX:DisableIntrinsic=_dsin,_dcos,_dtan,_dlog,_dlog10,_dexp,_dpow
              </argLine>
              <excludedGroups>contract</excludedGroups>
            </configuration>
          </execution>
          <!-- The method contract, with one nested class for each method. Its allocation tests need the intrinsics. -->
          <execution>
            <id>contract</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <groups>contract</groups>
              <includes>
                <include>**/contract/*.java</include>
              </includes>
              <!-- The default would exclude nested classes. -->
              <excludes>
                <exclude>none</exclude>
              </excludes>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
