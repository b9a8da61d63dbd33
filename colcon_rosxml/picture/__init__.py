"""Draws a robot's tree of links, or a launch tree: model -> drawing -> DOT, SVG or Mermaid; or model -> JSON."""
