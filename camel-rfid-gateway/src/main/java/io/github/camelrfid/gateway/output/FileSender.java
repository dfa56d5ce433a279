package io.github.camelrfid.gateway.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.gateway.site.OutputDestination;
import io.github.camelrfid.gateway.site.OutputSettings;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.camel.Exchange;
import org.apache.camel.component.file.FileComponent;
import org.apache.camel.component.file.FileEndpoint;

/** Appends events as JSON lines to one file for each day. An event's own time in UTC selects the file. */
final class FileSender implements EventSender {
    private static final int SCAN_BYTES = 4096;

    private final OutputSettings settings;
    private final Path directory;
    private final EndpointClient client;
    private final FileEndpoint endpoint;

    FileSender(OutputSettings settings, OutputDestination.Directory destination, EndpointClient client)
            throws Exception {
        this.settings = settings;
        this.directory = destination.path();
        this.client = client;
        this.endpoint =
                client.create(new FileComponent(), "file:" + settings.name() + "?fileExist=Append", FileEndpoint.class);
        endpoint.setFile(directory.toFile());
    }

    @Override
    public void connect() throws IOException {
        if (!Files.isDirectory(directory)) {
            Files.createDirectories(directory);
            syncDirectory(directory.resolve(".."));
        }
    }

    @Override
    public int send(List<RfidEvent> events) throws Exception {
        Map<LocalDate, StringBuilder> linesByDay = new LinkedHashMap<>();
        for (RfidEvent event : events) {
            linesByDay
                    .computeIfAbsent(LocalDate.ofInstant(event.time(), ZoneOffset.UTC), day -> new StringBuilder())
                    .append(settings.format().write(event))
                    .append('\n');
        }
        for (Map.Entry<LocalDate, StringBuilder> day : linesByDay.entrySet()) {
            append(
                    settings.name() + "-" + day.getKey() + ".jsonl",
                    day.getValue().toString());
        }
        return events.size();
    }

    /**
     * Appends the lines to the named file, and syncs the file to disk. Camel's file component cannot sync, so this
     * method opens its own channel to the file for that.
     */
    private void append(String name, String lines) throws Exception {
        try (FileChannel file = FileChannel.open(
                directory.resolve(name),
                StandardOpenOption.CREATE,
                StandardOpenOption.READ,
                StandardOpenOption.WRITE)) {
            long length = lengthOfWholeLines(file);
            // Remove an incomplete last line, which a crash or a full disk can leave. The event of that line is still
            // queued, so it is written again.
            file.truncate(length);
            client.send(endpoint, lines.getBytes(UTF_8), Map.of(Exchange.FILE_NAME, name));
            file.force(true);
            if (length == 0) {
                syncDirectory(directory);
            }
        }
    }

    private static long lengthOfWholeLines(FileChannel file) throws IOException {
        for (long end = file.size(); end > 0; end -= SCAN_BYTES) {
            ByteBuffer block = ByteBuffer.allocate((int) Math.min(end, SCAN_BYTES));
            long start = end - block.capacity();
            if (file.read(block, start) != block.capacity()) {
                throw new IOException("Another program has shortened the file");
            }
            for (int i = block.capacity() - 1; i >= 0; i--) {
                if (block.get(i) == '\n') {
                    return start + i + 1;
                }
            }
        }
        return 0;
    }

    private static void syncDirectory(Path directory) {
        try (FileChannel channel = FileChannel.open(directory)) {
            channel.force(true);
        } catch (IOException e) {
            // Ignored: Windows cannot open a directory as a channel, and does not need directories to be synced.
        }
    }
}
