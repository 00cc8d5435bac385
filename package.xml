<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>EdgeBench</name>
  <description>Find the edge that makes a fillet, a boolean or an export fail; see how bad it is and which step did it; repair it.</description>
  <version>0.1.0</version>
  <date>2026-12-24</date>
  <!-- A placeholder. Whoever publishes the addon gives a maintainer, and adds a repository url. -->
  <maintainer email="placeholder@example.invalid">Placeholder: no maintainer is named yet</maintainer>
  <license file="LICENSE">LGPL-2.1-or-later</license>
  <icon>icons/EdgeBench.svg</icon>
  <freecadmin>0.20.0</freecadmin>
  <pythonmin>3.10</pythonmin>
  <tag>edge</tag>
  <tag>tolerance</tag>
  <tag>check geometry</tag>
  <tag>repair</tag>
  <content>
    <workbench>
      <classname>EdgeBenchWorkbench</classname>
      <subdirectory>./</subdirectory>
    </workbench>
  </content>
</package>
