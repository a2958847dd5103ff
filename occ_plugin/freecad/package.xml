<?xml version="1.0" encoding="UTF-8"?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>ShapeSpline</name>
  <description>Curves that bend only the way their points do, in space and on parts; fits, shortest paths, wrapped sketches and splits. It needs the shapespline Python package.</description>
  <version>0.2.0</version>
  <icon>icons/Curve.svg</icon>
  <content>
    <workbench>
      <classname>ShapeSplineWorkbench</classname>
      <subdirectory>./</subdirectory>
    </workbench>
  </content>
</package>
