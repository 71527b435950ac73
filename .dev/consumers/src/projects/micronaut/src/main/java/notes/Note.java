package notes;

import jakarta.persistence.Cacheable;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.SequenceGenerator;

@Entity
@Cacheable
public class Note {
  @Id
  @GeneratedValue(generator = "note_seq")
  @SequenceGenerator(name = "note_seq", sequenceName = "note_seq")
  Long id;

  String body;
}
