package io.github.camelrfid.gateway.output;

import static io.github.camelrfid.gateway.testing.SiteFixture.ODD_NAME;
import static io.github.camelrfid.gateway.testing.SiteFixture.arrivals;
import static io.github.camelrfid.gateway.testing.SiteFixture.epc;
import static io.github.camelrfid.gateway.testing.SiteFixture.query;
import static io.github.camelrfid.gateway.testing.SiteFixture.read;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.event.LinkEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.gateway.Gateway;
import io.github.camelrfid.gateway.site.OutputDestination;
import io.github.camelrfid.gateway.site.OutputSettings;
import io.github.camelrfid.gateway.site.SiteConfiguration;
import io.github.camelrfid.gateway.testing.ExternalPrograms;
import io.github.camelrfid.gateway.testing.ServerProcess;
import io.github.camelrfid.gateway.testing.SiteFixture;
import io.github.camelrfid.gateway.testing.TestCertificate;
import io.github.camelrfid.internal.text.Json;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.impl.DefaultCamelContext;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("slow")
class SqlOutputTest {
    private static final String PRESENT = "SELECT tag_id, zone FROM rfid_present_tags ORDER BY tag_id, zone";

    @RegisterExtension
    final SiteFixture site = new SiteFixture();

    @Test
    void sqliteKeepsEventsAndPresentTags() throws Exception {
        site.startOutput("jdbc:sqlite:db/stock.db");
        String url = "jdbc:sqlite:" + site.path("db/stock.db").toUri();

        checkTables(url);

        assertThat(query(url, "SELECT DISTINCT time FROM rfid_events")).containsExactly("2026-03-01T23:59:59.250Z");
    }

    private void checkTables(String url) throws Exception {
        TagEvent stays = TagEvent.of(read(1).read(), ODD_NAME, SiteFixture.TIME).arrived(ODD_NAME);
        TagEvent moves = read(2).arrived("dock");
        TagEvent leaves = read(3).arrived("dock");
        TagEvent left = read(3).departed("dock", SiteFixture.TIME, SiteFixture.TIME, 1);
        TagEvent firstVisitEnded = read(4).departed("dock", SiteFixture.TIME, SiteFixture.TIME, 1);
        site.deliver(List.of(stays, moves, leaves, read(4).arrived("dock"), firstVisitEnded, read(4).arrived("yard")));
        site.deliver(List.of(read(2).moved("shelf", "dock"), left, read(5), LinkEvent.up("dock-1", SiteFixture.TIME)));

        // Deliver four earlier events a second time. They must add no rows, and must not overwrite the zones that newer
        // events have set.
        site.deliver(List.of(stays, moves, leaves, firstVisitEnded));

        assertThat(query(url, "SELECT count(*) FROM rfid_events")).containsExactly("10");
        assertThat(query(url, PRESENT)).containsExactly(epc(1) + "|" + ODD_NAME, epc(2) + "|shelf", epc(4) + "|yard");
        String where = " FROM rfid_events WHERE event_id = '" + stays.eventId() + "'";
        assertThat(query(url, "SELECT type, tag_id, reader, zone, gtin, serial" + where))
                .containsExactly(String.join("|", "arrived", epc(1), ODD_NAME, ODD_NAME, "80614141123458", "1"));
        assertThat(Json.readObject(query(url, "SELECT json" + where).get(0))).isEqualTo(stays.toMap());
    }

    @Test
    void aBatchThatFailsHalfwayChangesNeitherTableAndHoldsBackOnlyTheRefusedTag() throws Exception {
        site.startOutput("jdbc:sqlite:stock.db");
        String url = "jdbc:sqlite:" + site.path("stock.db").toUri() + "?busy_timeout=30000";
        site.deliver(List.of(read(0)));
        query(
                url,
                "CREATE TRIGGER refuse BEFORE INSERT ON rfid_events WHEN NEW.zone = 'vault' BEGIN SELECT RAISE(ABORT, 'No vault'); END");

        site.send(List.of(read(1).arrived("vault"), read(2).arrived("dock")));

        assertThat(site.awaitStatus(status -> status.backlog() == 1).lastError())
                .contains("No vault");
        assertThat(query(url, PRESENT)).containsExactly(epc(2) + "|dock");
    }

    @ParameterizedTest
    @CsvSource({"tid,1", "epc,0"})
    void tagsThatShareAnEpcHaveTheirOwnRowsOnlyIfPresenceTellsThemApart(String identifyBy, String remaining)
            throws Exception {
        SqlSender sender = connectSqlite(identifyBy);

        sender.send(
                List.of(withTid(1, "E201").arrived("dock"), withTid(1, "E202").arrived("shelf")));
        sender.send(List.of(withTid(1, "E201").departed("dock", SiteFixture.TIME, SiteFixture.TIME, 1)));

        assertThat(query("jdbc:sqlite:" + site.path("stock.db").toUri(), "SELECT count(*) FROM rfid_present_tags"))
                .containsExactly(remaining);
    }

    @Test
    void aTagWithARewrittenEpcKeepsItsRowWhenItsOldEpcDeparts() throws Exception {
        SqlSender sender = connectSqlite("tid");

        sender.send(
                List.of(withTid(1, "E201").arrived("dock"), withTid(2, "E201").arrived("dock")));
        sender.send(List.of(withTid(1, "E201").departed("dock", SiteFixture.TIME, SiteFixture.TIME, 1)));

        assertThat(query("jdbc:sqlite:" + site.path("stock.db").toUri(), "SELECT tag_key FROM rfid_present_tags"))
                .containsExactly(epc(2) + "-E201");
    }

    private SqlSender connectSqlite(String identifyBy) throws Exception {
        SiteConfiguration parsed = site.read("readers: {a: 'rfid:mm:sim?emit=presence&identifyBy=" + identifyBy + "'}\n"
                + "outputs: {out: 'jdbc:sqlite:stock.db'}");
        OutputSettings output = parsed.outputs().get(0);
        CamelContext context = site.closeAfterTest(new DefaultCamelContext());
        context.start();
        SqlSender sender = new SqlSender(
                output,
                (OutputDestination.Database) output.destination(),
                parsed.identifiesByTid(),
                new EndpointClient(context));
        site.closeAfterTest(sender::close);
        sender.connect();
        return sender;
    }

    private static TagEvent withTid(int serial, String tid) {
        TagRead read = new TagRead(
                TagType.GEN2, TagId.of(epc(serial)), null, null, null, null, new TagRead.Details(null, tid));
        return TagEvent.of(read, "dock-1", SiteFixture.TIME);
    }

    @Test
    void postgreSqlGetsEveryEventDespiteOutagesOverTlsAndWithoutTheRightToCreateTables() throws Exception {
        Path postgres = ExternalPrograms.require("postgres");
        Path directory = site.plainDirectory("postgres");
        TestCertificate certificate = TestCertificate.create(directory);
        int port = SiteFixture.freePort();
        String server = "jdbc:postgresql://127.0.0.1:" + port + "/postgres";
        String admin = server + "?user=admin&sslmode=disable";
        Gateway first = site.startOutput(admin);
        assertThat(site.awaitStatus(status -> !status.up()).lastError()).contains("refused");

        startPostgreSql(postgres, directory, port, admin);
        checkTables(admin);
        assertThat(query(admin, "SELECT DISTINCT time = '2026-03-01 23:59:59.25Z' FROM rfid_events"))
                .containsExactly("t");
        first.close();

        query(admin, "TRUNCATE rfid_events; CREATE USER writer PASSWORD 'p&ss word'");
        query(admin, "GRANT SELECT, INSERT, UPDATE, DELETE ON rfid_events, rfid_present_tags TO writer");
        site.startOutput("{uri: '%s', user: writer, password: 'p&ss word', %s}", server, certificate.setting());
        site.deliver(arrivals(600));
        query(admin, "ALTER USER writer NOLOGIN");
        query(admin, "SELECT pg_terminate_backend(pid, 10000) FROM pg_stat_activity WHERE usename = 'writer'");
        assertThat(site.awaitStatus(status -> !status.up()).lastError())
                .as("The outage shows before the next event")
                .contains("not permitted to log in");
        query(admin, "ALTER USER writer LOGIN");
        site.deliver(arrivals(600));

        assertThat(query(admin, "SELECT count(*) FROM rfid_events")).containsExactly("1200");
        assertThat(query(admin, PRESENT)).hasSize(600);
        assertThat(site.awaitStatus(status -> status.up()).lastError()).isNotNull();
    }

    /** The user {@code writer} must connect with TLS, a client certificate and a password. */
    private void startPostgreSql(Path postgres, Path directory, int port, String admin) throws Exception {
        List<String> asUser = List.of();
        if (System.getProperty("user.name").equals("root")) {
            // PostgreSQL refuses to run as root.
            asUser = List.of(
                    ExternalPrograms.require("setpriv").toString(), "--reuid=65534", "--regid=65534", "--clear-groups");
            ServerProcess.run(directory, List.of("chown", "-R", "65534", "."));
            Files.setPosixFilePermissions(directory.getParent(), PosixFilePermissions.fromString("rwx--x--x"));
        }
        ServerProcess.run(
                directory,
                command(
                        asUser,
                        postgres.toRealPath().resolveSibling("initdb"),
                        "-D data -U admin -A trust -E UTF8 --no-locale --no-sync"));
        Files.writeString(directory.resolve("data/pg_hba.conf"), """
                host all admin 127.0.0.1/32 trust
                hostssl all writer 127.0.0.1/32 scram-sha-256 clientcert=verify-ca
                """);
        String options = "-D data -h 127.0.0.1 -p " + port + " -F -c unix_socket_directories= -c ssl=on"
                + " -c ssl_cert_file=../certificate.pem -c ssl_ca_file=../certificate.pem -c ssl_key_file=../key.pem";
        ServerProcess server = new ServerProcess(command(asUser, postgres, options), directory.resolve("log"), () -> {
            try {
                return !query(admin, "SELECT 1").isEmpty();
            } catch (SQLException e) {
                return false;
            }
        });
        site.closeAfterTest(server);
    }

    private static List<String> command(List<String> prefix, Path program, String arguments) {
        return Stream.of(prefix, List.of(program.toString()), List.of(arguments.split(" ")))
                .flatMap(List::stream)
                .toList();
    }
}
