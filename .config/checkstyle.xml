<?xml version="1.0"?>
<!DOCTYPE module PUBLIC "-//Checkstyle//DTD Checkstyle Configuration 1.3//EN"
    "https://checkstyle.org/dtds/configuration_1_3.dtd">
<!-- Layout is the formatter's job. These rules look for likely faults and outgrown files. -->
<module name="Checker">
  <property name="charset" value="UTF-8"/>
  <module name="FileLength">
    <property name="max" value="450"/>
    <property name="fileExtensions" value="java"/>
  </module>
  <module name="SuppressionSingleFilter">
    <property name="id" value="apiDocs"/>
    <property name="files" value="[/\\](internal|src[/\\]test|suite-examples|\.dev)[/\\]"/>
  </module>
  <!-- Flyway reads a migration's version from the name of its class. -->
  <module name="SuppressionSingleFilter">
    <property name="checks" value="TypeName"/>
    <property name="files" value="[/\\]V\d+__\w+\.java$"/>
  </module>
  <module name="TreeWalker">
    <module name="AvoidStarImport"/>
    <module name="ConstantName"/>
    <module name="CovariantEquals"/>
    <module name="DefaultComesLast"/>
    <module name="EmptyCatchBlock"/>
    <module name="EmptyStatement"/>
    <module name="EqualsHashCode"/>
    <module name="FallThrough"/>
    <module name="IllegalImport">
      <property name="illegalPkgs" value="sun, org.junit.platform.commons.util"/>
    </module>
    <module name="MemberName"/>
    <module name="MethodLength">
      <property name="max" value="70"/>
    </module>
    <module name="MethodName"/>
    <module name="MissingJavadocMethod">
      <property name="id" value="apiDocs"/>
      <property name="scope" value="protected"/>
    </module>
    <module name="MissingJavadocType">
      <property name="id" value="apiDocs"/>
    </module>
    <module name="JavadocVariable">
      <property name="id" value="apiDocs"/>
      <property name="accessModifiers" value="public,protected"/>
    </module>
    <module name="ModifierOrder"/>
    <module name="NeedBraces"/>
    <module name="OneTopLevelClass"/>
    <module name="PackageName"/>
    <module name="SimplifyBooleanExpression"/>
    <module name="SimplifyBooleanReturn"/>
    <module name="StringLiteralEquality"/>
    <module name="TodoComment">
      <property name="format" value="TODO|FIXME"/>
    </module>
    <module name="TypeName"/>
    <module name="UnusedImports"/>
    <module name="UnusedLocalVariable"/>
  </module>
</module>
