package dev.ensuite.helpers.services.spi;

/**
 * A migration file's text, with LF line ends whatever the checkout has made of them.
 *
 * @param name as messages name it
 * @param text what is to run. Lines that are left out, such as an undo section, are blank.
 */
public record SqlScript(String name, String text) {
  /** Returns the file and line of a place in the text, as in "V1__a.sql, line 3". */
  public String place(int offset) {
    return name
        + ", line "
        + (1
            + text.substring(0, Math.min(offset, text.length()))
                .chars()
                .filter(c -> c == '\n')
                .count());
  }

  /** Returns an exception for a mistake at that place. */
  public IllegalArgumentException fault(int offset, String sentence) {
    return new IllegalArgumentException(place(offset) + ": " + sentence);
  }
}
