<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>EdgeBench</name>
  <description>Find out why a fillet, a boolean or a STEP export goes wrong, and apply a remedy that was tried. Watch, inspect and repair your shapes.</description>
  <version>0.1.0</version>
  <date>2026-12-24</date>
  <!-- A placeholder. Whoever publishes the addon gives a maintainer, and adds a repository url. -->
  <maintainer email="placeholder@example.invalid">Placeholder: no maintainer is named yet</maintainer>
  <license file="LICENSE">LGPL-2.1-or-later</license>
  <icon>icons/EdgeBench.svg</icon>
  <freecadmin>0.20.0</freecadmin>
  <pythonmin>3.10</pythonmin>
  <tag>fillet</tag>
  <tag>boolean</tag>
  <tag>step</tag>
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
