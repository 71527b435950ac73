package dev.ensuite.helpers.spring.notes;

import jakarta.persistence.Cacheable;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;

/** Has Hibernate's default pooled ids, and lives in its second-level cache. */
@Entity
@Cacheable
public class Note {
  @Id @GeneratedValue Long id;
  String text;

  protected Note() {}

  Note(String text) {
    this.text = text;
  }
}
