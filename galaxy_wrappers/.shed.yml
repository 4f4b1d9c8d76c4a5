name: killick
owner: killick
description: Find the genes and regions that two genomes still share
long_description: |
  killick compares two genomes at any distance, from two strains to two domains of life. It finds anchors, selects
  those that are not noise, and turns them into alignments, conserved regions, shared genes, dot plots and a report.
categories:
  - Sequence Analysis
type: unrestricted
include:
  - "*.xml"
  - tool_data_table_conf.xml.*
  - tool-data/*
  - test-data/*.*
  - test-data/galaxy/*
auto_tool_repositories:
  name_template: "{{ tool_id }}"
  description_template: "Wrapper for {{ tool_name }}"
suite:
  name: suite_killick
  description: Find the genes and regions that two genomes still share
  type: repository_suite_definition
