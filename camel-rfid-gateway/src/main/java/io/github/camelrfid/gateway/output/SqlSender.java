package io.github.camelrfid.gateway.output;

import static java.util.Objects.requireNonNull;

import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.gateway.site.EventFormat;
import io.github.camelrfid.gateway.site.OutputDestination;
import io.github.camelrfid.gateway.site.OutputSettings;
import io.github.camelrfid.gateway.site.TlsSettings;
import io.github.camelrfid.gs1.Epc;
import io.github.camelrfid.internal.delivery.filter.TagKey;
import io.github.camelrfid.internal.text.TextUtils;
import java.io.IOException;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.function.BiConsumer;
import org.apache.camel.component.sql.SqlComponent;
import org.apache.camel.component.sql.SqlEndpoint;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

/**
 * Writes each batch to the tables {@code rfid_events} and {@code rfid_present_tags} in one transaction. An event that is
 * already in {@code rfid_events} changes neither table, so a redelivered arrival cannot bring back a departed tag.
 */
final class SqlSender implements EventSender {
    private static final String EVENTS_COLUMNS = """
            event_id TEXT PRIMARY KEY, type TEXT NOT NULL, tag_id TEXT, tid TEXT, time $TIME NOT NULL,
            reader TEXT NOT NULL, zone TEXT, gtin TEXT, serial TEXT, json $JSON NOT NULL""";
    private static final String PRESENT_COLUMNS = """
            tag_key TEXT PRIMARY KEY, tag_id TEXT NOT NULL, tid TEXT, zone TEXT NOT NULL, reader TEXT NOT NULL,
            gtin TEXT, serial TEXT, since $TIME NOT NULL, event_id TEXT NOT NULL""";

    private static final String INSERT_EVENT = """
            INSERT INTO rfid_events (event_id, type, tag_id, tid, time, reader, zone, gtin, serial, json)
            VALUES (?, ?, ?, ?, CAST(? AS $TIME), ?, ?, ?, ?, CAST(? AS $JSON)) ON CONFLICT (event_id) DO NOTHING""";
    private static final String IS_NEW = "NOT EXISTS (SELECT 1 FROM rfid_events WHERE rfid_events.event_id = ?)";
    private static final String PUT_TAG = """
            INSERT INTO rfid_present_tags (tag_key, tag_id, tid, zone, reader, gtin, serial, since, event_id)
            SELECT ?, ?, ?, ?, ?, ?, ?, CAST(? AS $TIME), ? WHERE $IS_NEW
            ON CONFLICT (tag_key) DO UPDATE SET tag_id = excluded.tag_id, tid = excluded.tid, zone = excluded.zone,
            reader = excluded.reader, gtin = excluded.gtin, serial = excluded.serial, since = excluded.since,
            event_id = excluded.event_id""";
    private static final String REMOVE_TAG = "DELETE FROM rfid_present_tags WHERE tag_key = ? AND $IS_NEW";

    private static final int PING_TIMEOUT_SECONDS = 10;
    private static final int SQLITE_CONSTRAINT = 19;

    private final EventFormat format;
    private final OutputDestination.Database database;
    private final boolean identifiesByTid;
    private final EndpointClient client;
    private final SingleConnectionDataSource dataSource = new SingleConnectionDataSource();

    private final SqlEndpoint insertEvent;
    private final SqlEndpoint putTag;
    private final SqlEndpoint removeTag;
    private @Nullable Connection connection;

    SqlSender(
            OutputSettings settings,
            OutputDestination.Database database,
            boolean identifiesByTid,
            EndpointClient client)
            throws Exception {
        this.format = settings.format();
        this.database = database;
        this.identifiesByTid = identifiesByTid;
        this.client = client;
        dataSource.setUrl(
                database.sqliteFile() == null
                        ? database.url()
                        : "jdbc:sqlite:" + database.sqliteFile().toUri());
        dataSource.setSuppressClose(true);
        dataSource.setConnectionProperties(driverProperties(settings, database));

        this.insertEvent = createEndpoint("insertEvent", INSERT_EVENT);
        this.putTag = createEndpoint("putTag", PUT_TAG);
        this.removeTag = createEndpoint("removeTag", REMOVE_TAG);
    }

    private static Properties driverProperties(OutputSettings settings, OutputDestination.Database database) {
        Properties properties = new Properties();
        properties.putAll(
                database.sqliteFile() != null
                        ? Map.of("journal_mode", "WAL", "synchronous", "FULL", "busy_timeout", "5000")
                        : Map.of("connectTimeout", "10", "socketTimeout", "60", "reWriteBatchedInserts", "true"));
        BiConsumer<String, @Nullable Object> setIfPresent = (name, value) -> {
            if (value != null) {
                properties.put(name, value.toString());
            }
        };
        TlsSettings tls = settings.tls();
        if (tls != null) {
            properties.put("sslmode", "verify-full");
            properties.put("sslfactory", PostgreSqlSocketFactory.class.getName());
            setIfPresent.accept("sslrootcert", tls.ca());
            setIfPresent.accept("sslcert", tls.certificate());
            setIfPresent.accept("sslkey", tls.key());
        }
        properties.putAll(database.properties());
        setIfPresent.accept("user", settings.user());
        setIfPresent.accept("password", settings.password());
        return properties;
    }

    private SqlEndpoint createEndpoint(String name, String statement) throws Exception {
        SqlComponent component = new SqlComponent();
        component.setDataSource(dataSource);
        SqlEndpoint endpoint = client.create(
                component, "sql:" + name + "?batch=true&batchAutoCommitDisabled=false", SqlEndpoint.class);
        endpoint.setQuery(inDialect(statement));
        endpoint.setAllowNamedParameters(false);
        // Set the number of parameters. Otherwise Camel asks the database for that number before each row.
        endpoint.setParametersCount(
                (int) endpoint.getQuery().chars().filter(c -> c == '?').count());
        return endpoint;
    }

    private String inDialect(String statement) {
        boolean sqlite = database.sqliteFile() != null;
        return statement
                .replace("$IS_NEW", IS_NEW)
                .replace("$TIME", sqlite ? "TEXT" : "TIMESTAMPTZ")
                .replace("$JSON", sqlite ? "TEXT" : "JSONB")
                .replace('\n', ' ');
    }

    @Override
    public void connect() throws IOException, SQLException {
        if (connection != null && connection.isValid(PING_TIMEOUT_SECONDS)) {
            return;
        }
        close();
        if (database.sqliteFile() != null) {
            Files.createDirectories(database.sqliteFile().resolveSibling(""));
        }
        Connection opened = dataSource.getConnection();
        try (Statement statement = opened.createStatement()) {
            createIfMissing(statement, "rfid_events", EVENTS_COLUMNS);
            createIfMissing(statement, "rfid_present_tags", PRESENT_COLUMNS);
        }
        opened.setAutoCommit(false);
        connection = opened;
    }

    /**
     * Creates the table unless a query shows that it exists. CREATE TABLE IF NOT EXISTS alone is not enough: PostgreSQL
     * refuses that statement to a user who may only write rows, even if the table exists.
     */
    private void createIfMissing(Statement statement, String table, String columns) throws SQLException {
        try {
            statement.execute("SELECT 1 FROM " + table + " LIMIT 0");
        } catch (SQLException missing) {
            statement.execute(inDialect("CREATE TABLE IF NOT EXISTS " + table + " (" + columns + ")"));
        }
    }

    @Override
    public int send(List<RfidEvent> events) throws Exception {
        try {
            updatePresentTags(events);
            execute(insertEvent, events.stream().map(this::eventRow).toList());
            requireNonNull(connection).commit();
            return events.size();
        } catch (Exception e) {
            // Closing the connection rolls the transaction back.
            close();
            throw violatesConstraint(e) ? new EventRefusedException(FailureMessages.describe(e)) : e;
        }
    }

    /**
     * Returns whether the failure is a constraint violation. Spring recognizes those of PostgreSQL, but for SQLite the
     * error code must be checked.
     */
    private boolean violatesConstraint(Exception failure) {
        return failure instanceof DataIntegrityViolationException
                || (database.sqliteFile() != null
                        && failure.getCause() instanceof SQLException cause
                        && cause.getErrorCode() == SQLITE_CONSTRAINT);
    }

    /**
     * Updates the table {@code rfid_present_tags} from a batch of events. Only each tag's last event is applied, so
     * that the order of the SQL statements does not matter.
     */
    private void updatePresentTags(List<RfidEvent> events) throws Exception {
        Map<String, TagEvent> lastByTag = new LinkedHashMap<>();
        for (RfidEvent event : events) {
            if (event instanceof TagEvent tag
                    && (tag.type() == EventType.ARRIVED
                            || tag.type() == EventType.MOVED
                            || tag.type() == EventType.DEPARTED)) {
                lastByTag.put(TagKey.of(tag.read(), identifiesByTid).toString(), tag);
            }
        }
        List<List<@Nullable String>> present = new ArrayList<>();
        List<List<@Nullable String>> departed = new ArrayList<>();
        lastByTag.forEach((key, tag) -> {
            if (tag.type() == EventType.DEPARTED) {
                departed.add(Arrays.asList(key, tag.eventId()));
            } else {
                present.add(presentRow(key, tag));
            }
        });
        execute(putTag, present);
        execute(removeTag, departed);
    }

    private static List<@Nullable String> presentRow(String key, TagEvent tag) {
        Epc epc = tag.epc();
        return Arrays.asList(
                key,
                tag.tagId().toString(),
                tag.tid(),
                tag.zone(),
                tag.reader(),
                epc == null ? null : epc.gtin(),
                epc == null ? null : epc.serial(),
                TextUtils.format(tag.time()),
                tag.eventId(),
                tag.eventId());
    }

    private List<@Nullable String> eventRow(RfidEvent event) {
        TagEvent tag = event instanceof TagEvent tagEvent ? tagEvent : null;
        Epc epc = tag == null ? null : tag.epc();
        return Arrays.asList(
                event.eventId(),
                event.type().toString(),
                tag == null ? null : tag.tagId().toString(),
                tag == null ? null : tag.tid(),
                TextUtils.format(event.time()),
                event.reader(),
                tag == null ? null : tag.zone(),
                epc == null ? null : epc.gtin(),
                epc == null ? null : epc.serial(),
                format.write(event));
    }

    private void execute(SqlEndpoint statement, List<List<@Nullable String>> rows) throws Exception {
        if (!rows.isEmpty()) {
            client.send(statement, rows, Map.of());
        }
    }

    @Override
    public void close() {
        connection = null;
        dataSource.resetConnection();
    }
}
