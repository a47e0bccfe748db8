<?xml version="1.0" encoding="UTF-8"?>
<apidoc>
  <system refname="lønn">
    <abstract>payroll, run by a national provider</abstract>
    <class name="external"/>

    <api refname="endringer" dataflow="push">
      <abstract>report a change of position or pay</abstract>
      <synopsis>
        <httpservice method="POST" action="https://lonn.example.org/{årstall}/endringer" enctype="multipart/form-data">
          <param name="årstall" type="year">The year that the change takes effect</param>
          <param name="ansattnr" type="integer">The employee number</param>
          <param name="måned" type="month">The first month with the new pay</param>
          <param name="prosent" type="number" default="100">The share of a full position</param>
          <httpresponse code="202" label="queued for the next run"/>
          <httpresponse code="409" message="Month closed" content-type="text/plain">
            <content>The run for that month has been made.</content>
          </httpresponse>
        </httpservice>
      </synopsis>
      <examples>Changes that arrive after the 20th are paid the month after.</examples>
    </api>
  </system>
</apidoc>
