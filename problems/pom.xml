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

  <properties>
    <tests.concurrent>true</tests.concurrent>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.eigenstep</groupId>
      <artifactId>solver-core</artifactId>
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
        <executions>
          <execution>
            <id>default-test</id>
            <configuration>
              <!-- Surefire's defaults would leave out the nested classes, which hold the contract of each method. -->
              <includes>
                <include>**/*Test.java</include>
                <include>**/EveryMethodTest$*.java</include>
              </includes>
              <excludes>
                <exclude>**/baseline/*</exclude>
              </excludes>
            </configuration>
          </execution>
          <!-- Without its intrinsics, Math gives the same bits on every processor, and so do the pinned runs. -->
          <execution>
            <id>baseline</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <argLine>
                -XX:+UnlockDiagnosticVMOptions -XX:DisableIntrinsic=_dsin,_dcos,_dtan,_dlog,_dlog10,_dexp,_dpow
              </argLine>
              <includes>
                <include>**/baseline/*Test.java</include>
              </includes>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
