<?xml version="1.0" encoding="UTF-8"?>
<apidoc>
  <system refname="hr" cmdb="7">
    <abstract>staff records and positions</abstract>
    <class name="core"/>
    <uses ref="lønn/endringer">Changes of position and pay</uses>
    <link href="https://intranet.example.org/hr" role="handbook">The personnel handbook</link>
    <link href="apidoc:lønn" role="see also">Payroll</link>
    <description>
      The source of truth for **who is employed**. Salaries are not here, but in apidoc:lønn.
    </description>

    <api refname="staff.csv">
      <abstract>all current staff, written every night at two</abstract>
      <synopsis>
        <file host="files.example.org" path="/export/hr/staff.csv">
          <csv-file separator=";">
            <column name="employee_no" type="integer">Never reused</column>
            <column name="name">Family name first</column>
            <column name="unit" type="integer">See the organisation file</column>
            <column name="ends" type="date">Empty for a permanent position</column>
          </csv-file>
        </file>
      </synopsis>
    </api>

    <api refname="organisation.xml">
      <abstract>faculties, departments and sections</abstract>
      <synopsis>
        <file host="files.example.org">
          <xml-file schema="https://hr.example.org/organisation.xsd">
            <p>One <code>unit</code> element for each unit, nested as the units are.</p>
          </xml-file>
        </file>
      </synopsis>
      <description>
        <p>The codes are the ones that <a href="apidoc:directory/members">the directory</a> takes.</p>
      </description>
    </api>
  </system>
</apidoc>
