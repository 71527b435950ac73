<databaseChangeLog xmlns="http://www.liquibase.org/xml/ns/dbchangelog"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://www.liquibase.org/xml/ns/dbchangelog http://www.liquibase.org/xml/ns/dbchangelog/dbchangelog-latest.xsd">
  <changeSet id="1" author="test">
    <createTable tableName="log">
      <column name="id" type="int" autoIncrement="true"/>
      <column name="line" type="text"/>
    </createTable>
  </changeSet>
</databaseChangeLog>
