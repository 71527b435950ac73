package dev.ensuite.helpers.spring.notes;

import jakarta.persistence.QueryHint;
import java.util.List;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.QueryHints;

interface NoteRepository extends JpaRepository<Note, Long> {
  @QueryHints(@QueryHint(name = "org.hibernate.cacheable", value = "true"))
  List<Note> findByIdGreaterThanEqualOrderById(long least);
}
