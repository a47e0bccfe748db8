<?xml version="1.0" encoding="UTF-8"?>
<apidoc>
  <system refname="rooms" cmdb="31">
    <abstract>rooms, and who has booked them</abstract>
    <uses ref="directory/members">Who may book what</uses>

    <api refname="booking" dataflow="both">
      <abstract>book a room, or give it up</abstract>
      <synopsis>
        <httpservice method="PUT" action="https://rooms.example.org/{room}/bookings/{day}" content-type="application/json">
          <httpheader name="Authorization"/>
          <content>{ "from": "09:00", "to": "13:00", "title": "Exam" }</content>
          <param name="room">The number on its door</param>
          <param name="day" type="date"/>
          <httpresponse code="201"/>
          <httpresponse code="409" label="already taken"/>
        </httpservice>
        <httpservice method="DELETE" action="https://rooms.example.org/{room}/bookings/{day}">
          <param name="room">The number on its door</param>
          <param name="day" type="date"/>
          <httpresponse code="204"/>
        </httpservice>
      </synopsis>
    </api>

    <api refname="signs/today.txt">
      <abstract>what the screens by the doors show</abstract>
      <synopsis>
        <file charset="ISO-8859-1">
          <content>
            A101 09:00-13:00 Exam
            A102 10:15-12:00 Lecture
          </content>
        </file>
      </synopsis>
    </api>
  </system>
</apidoc>
