package dev.ensuite.helpers.spring.notes;

import org.springframework.boot.autoconfigure.SpringBootApplication;

/** An application that knows nothing of Ensuite. */
@SpringBootApplication
class NotesApplication {}
