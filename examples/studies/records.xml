<?xml version="1.0" encoding="UTF-8"?>
<apidoc>
  <system refname="studies.records" cmdb="21">
    <abstract>admissions, enrolments and results</abstract>
    <class name="core"/>

    <api refname="active_students">
      <abstract>everyone who is enrolled this semester</abstract>
      <synopsis>
        <dbview database="studies">
          <column name="student_no" type="char(6)"/>
          <column name="programme" type="varchar(12)">The programme's code</column>
          <column name="paid" type="boolean">Whether the semester fee has come in</column>
        </dbview>
      </synopsis>
      <examples><![CDATA[
        ```sql
        select student_no from active_students where programme <> 'GUEST';
        ```
      ]]></examples>
    </api>

    <api refname="results" dataflow="push">
      <abstract>where exam systems leave their grades</abstract>
      <synopsis>
        <dbtable database="studies" viewname="incoming_results">
          <column name="student_no" type="char(6)"/>
          <column name="course" type="varchar(10)"/>
          <column name="grade" type="char(1)">A to F</column>
        </dbtable>
      </synopsis>
      <description>Rows are checked and moved into the records every ten minutes.</description>
    </api>

    <api refname="course">
      <abstract>one course, as it is taught in a semester</abstract>
      <synopsis>
        <httpservice action="https://studies.example.org/courses/{code}{?semester}">
          <param name="code">Such as INF100</param>
          <param name="semester" type="semester" default="current semester">A year and S or A, such as 2026A</param>
          <httpresponse content-type="text/xml">
            <content><![CDATA[
              <course code="INF100">
                <title>...</title>
                <credits>10</credits>
              </course>
            ]]></content>
          </httpresponse>
          <httpresponse code="404"/>
        </httpservice>
      </synopsis>
    </api>
  </system>
</apidoc>
