package example.h2;

import java.sql.DriverManager;
import java.sql.SQLException;
import org.h2.tools.Server;

/** The program: one database in memory, on loopback, behind the password in its environment. */
public final class H2Server {
  private H2Server() {}

  public static void main(String[] arguments) throws SQLException {
    System.setProperty("h2.bindAddress", "127.0.0.1");
    DriverManager.getConnection(
            "jdbc:h2:mem:test;DB_CLOSE_DELAY=-1", "sa", System.getenv("H2_PASSWORD"))
        .close();
    Server.createTcpServer("-tcpPort", arguments[0]).start();
    System.out.println("H2 is ready");
  }
}
