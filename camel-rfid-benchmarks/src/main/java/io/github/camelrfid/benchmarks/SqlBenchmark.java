package io.github.camelrfid.benchmarks;

import io.github.camelrfid.benchmarks.load.LocalPostgreSql;
import io.github.camelrfid.benchmarks.workload.WorkloadSpec;
import io.github.camelrfid.benchmarks.workload.WorkloadSpec.Output;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.List;
import java.util.Optional;

/** Measures inserts into PostgreSQL, with and without batches. A read is counted when its row is committed. */
final class SqlBenchmark implements Benchmark {
    private static final String KEY = "sqlBatchedVsSingle";
    private static final int TAGS = 1000;

    @Override
    public List<String> keys() {
        return List.of(KEY);
    }

    @Override
    public List<Measurement> run(BenchmarkHarness harness) throws Exception {
        Optional<Path> programs = LocalPostgreSql.findPrograms();
        if (programs.isEmpty()) {
            System.err.println("Skipping " + KEY + ", because PostgreSQL's initdb and pg_ctl are not installed");
            return List.of();
        }
        String url = harness.register(new LocalPostgreSql(programs.get())).start() + "&reWriteBatchedInserts=true";
        try (Connection connection = DriverManager.getConnection(url);
                Statement sql = connection.createStatement()) {
            sql.execute("CREATE TABLE events (event_id text PRIMARY KEY, type text, time timestamptz, reader text,"
                    + " tag_id text, gtin text, serial text, json text)");
            BatchComparison comparison = BatchComparison.start(
                    harness,
                    TAGS,
                    200,
                    (suffix, options) ->
                            port -> WorkloadSpec.route("sql" + suffix, WorkloadSpec.rfidPushUri(port) + options)
                                    .into(Output.ROWS, url));
            List<Measurement> measurements = comparison.measure(harness.settings, KEY, 10);
            long sent = comparison.finish();
            try (ResultSet rows = sql.executeQuery("SELECT count(*) FROM events")) {
                comparison.batched().workload.requireCount(sent, rows.next() ? rows.getLong(1) : 0);
            }
            return measurements;
        }
    }
}
