-- The schema of the student records, as "apidoc update" reads it.

CREATE TABLE enrolment (
  student_no char(6) PRIMARY KEY,
  programme varchar(12) NOT NULL,
  paid boolean NOT NULL DEFAULT false,
  ended date
);

CREATE VIEW active_students AS
  SELECT student_no, programme, paid FROM enrolment WHERE ended IS NULL;

CREATE TABLE incoming_results (
  student_no char(6) NOT NULL,
  course varchar(10) NOT NULL,
  grade char(1)
);
