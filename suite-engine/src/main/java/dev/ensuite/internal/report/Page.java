package dev.ensuite.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;

/** Puts the page's parts and the data into one file. */
final class Page {
  private Page() {}

  static String of(List<ReportFile> files, List<String> problems) throws IOException {
    StringBuilder data = new StringBuilder("{\"problems\":[");
    for (int i = 0; i < problems.size(); i++) {
      Json.quote(data.append(i == 0 ? "" : ","), problems.get(i));
    }
    data.append("],\"files\":[");
    for (int i = 0; i < files.size(); i++) {
      files.get(i).appendTo(data.append(i == 0 ? "" : ","));
    }
    // The data goes in last, so that nothing in it is taken for a marker.
    return part("page.html")
        .replace("/*style*/", part("page.css"))
        .replace("/*script*/", part("model.js") + part("timeline.js") + part("page.js"))
        .replace("/*data*/", data.append("]}"));
  }

  private static String part(String name) throws IOException {
    try (InputStream in = requireNonNull(Page.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
