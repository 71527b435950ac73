databaseChangeLog:
  - include:
      file: changelog/parts/log.xml
  - include:
      file: parts/fill.sql
      relativeToChangelogFile: true
