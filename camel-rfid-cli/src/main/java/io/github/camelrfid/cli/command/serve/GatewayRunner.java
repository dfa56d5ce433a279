package io.github.camelrfid.cli.command.serve;

import io.github.camelrfid.cli.console.CliConsole;
import io.github.camelrfid.cli.console.ShutdownSignal;
import io.github.camelrfid.cli.error.CliException;
import io.github.camelrfid.cli.error.ExitStatus;
import io.github.camelrfid.gateway.Gateway;
import io.github.camelrfid.gateway.demo.DemoSite;
import io.github.camelrfid.gateway.output.RefusedEventReplayer;
import io.github.camelrfid.gateway.output.RefusedEventStore;
import io.github.camelrfid.gateway.site.SiteConfiguration;
import io.github.camelrfid.gateway.site.SiteFile;
import io.github.camelrfid.gateway.site.SiteFileException;
import io.github.camelrfid.internal.text.Json;
import io.github.camelrfid.internal.text.TextUtils;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Runs the gateway for the command {@code rfid serve}. Also implements {@code rfid replay}, which handles the events
 * that an output's destination has refused.
 */
record GatewayRunner(CliConsole console) {

    void check(String file) throws IOException {
        SiteConfiguration site = read(file);
        try {
            Gateway.check(site)
                    .forEach(warning ->
                            console.printErr("Warning: " + site.secrets().mask(warning)));
        } catch (SiteFileException e) {
            throw CliException.usageError(String.valueOf(e.getMessage()));
        }
        console.printOut("The site file is valid. It has " + describe(site) + ".");
    }

    void serve(String file, @Nullable Duration seconds) throws Exception {
        try (ShutdownSignal.Guard guard = console.shutdown().guard()) {
            serve(read(file), seconds);
        }
    }

    void serveDemo(int port, @Nullable Duration seconds) throws Exception {
        try (ShutdownSignal.Guard guard = console.shutdown().guard();
                DemoSite demo = new DemoSite(port)) {
            console.printErr("The demo's site file and outputs are in " + demo.directory() + " until it stops.");
            serve(demo.site(), seconds);
        }
    }

    private void serve(SiteConfiguration site, @Nullable Duration seconds) throws Exception {
        try (Gateway gateway = Gateway.start(site)) {
            console.printErr("The page is at " + gateway.url());
            console.printErr("Serving " + describe(site) + ". Press Ctrl-C to stop.");
            console.shutdown().await(seconds);
        } catch (SiteFileException e) {
            throw CliException.usageError(String.valueOf(e.getMessage()));
        } finally {
            // Flush the log now, because there may be no later chance. After Ctrl-C or SIGTERM, the process exits as
            // soon as the caller closes its ShutdownSignal.Guard.
            console.log().close();
        }
    }

    void listSetAside(String file, String output, boolean discard) throws SQLException {
        try (RefusedEventReplayer events = openSetAside(file, output)) {
            long listed = events.list(entry -> console.printOut(toJson(entry)), discard);
            console.printErr((discard ? "Discarded " : "Listed ") + count(listed, "event") + ".");
        }
    }

    private static String toJson(RefusedEventStore.Entry entry) {
        return Json.generate(json -> {
            json.writeStartObject();
            json.writeStringField("refusedAt", TextUtils.format(entry.refusedAt()));
            json.writeStringField("reason", entry.reason());
            json.writeFieldName("event");
            json.writeRawValue(entry.event().toJson());
            json.writeEndObject();
        });
    }

    int replay(String file, String output) throws Exception {
        try (RefusedEventReplayer events = openSetAside(file, output)) {
            RefusedEventReplayer.ReplayResult result = events.replay();
            console.printOut("Delivered " + count(result.delivered(), "event") + ". Still set aside: "
                    + result.remaining() + ".");
            if (result.problem() != null) {
                throw CliException.failed(result.problem() + ". Fix the cause, and run the command again");
            }
            return result.remaining() == 0 ? ExitStatus.OK : ExitStatus.FAILED;
        }
    }

    private RefusedEventReplayer openSetAside(String file, String output) {
        try {
            return new RefusedEventReplayer(read(file), output, Clock.systemUTC());
        } catch (IllegalArgumentException e) {
            throw CliException.usageError(String.valueOf(e.getMessage()));
        }
    }

    /** Reads the gateway's configuration file, and makes the log mask the file's passwords and tokens from now on. */
    private SiteConfiguration read(String file) {
        try {
            SiteConfiguration site = SiteFile.read(Path.of(file));
            console.log().addMask(site.secrets()::mask);
            return site;
        } catch (SiteFileException | InvalidPathException e) {
            throw CliException.usageError(String.valueOf(e.getMessage()));
        }
    }

    private static String describe(SiteConfiguration site) {
        return count(site.readers().size(), "reader") + " and "
                + count(site.outputs().size(), "output");
    }

    private static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }
}
