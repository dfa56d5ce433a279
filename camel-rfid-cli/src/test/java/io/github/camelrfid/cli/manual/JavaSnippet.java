package io.github.camelrfid.cli.manual;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.cli.CliRun;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.simulator.MmReader;
import java.io.IOException;
import java.io.StringWriter;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.regex.Pattern;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;
import org.apache.camel.builder.RouteBuilder;

/**
 * The base class of a Java example from the manual. The example becomes the body of {@code configure}, and can use the
 * protected fields as variables.
 */
public abstract class JavaSnippet extends RouteBuilder {
    static final String EVENT = CliRun.json("{'eventId':'6f1c2d3e-4b5a-8c7d-9e0f-1a2b3c4d5e6f','type':'read',"
            + "'time':'2026-12-21T10:15:30.123Z','reader':'dock-1','tagType':'gen2','tagId':'" + CliRun.SGTIN + "'}");

    private static final String IMPORTS = "import java.nio.file.*; import java.time.*; import java.util.*;"
            + " import org.apache.camel.*; import org.apache.camel.spi.DataType;"
            + " component error event gs1 operation presence simulator"
                    .replaceAll(" (\\w+)", " import io.github.camelrfid.$1.*;");

    /** Matches a line of an example that shows a getter's expected value, such as {@code epc.filter(); // 1}. */
    private static final Pattern GETTER_WITH_VALUE = Pattern.compile("(?m)^([\\w.]+\\(\\)); +// (\\S*\\d\\S*)$");

    private static final Pattern FILE = Pattern.compile("Path\\.of\\((\"[^\"]+\")\\)");

    protected final TagEvent event = (TagEvent) RfidEvent.fromJson(EVENT);
    protected final MmReader reader = new MmReader();
    protected final long seed = 1;
    protected final Instant start = event.time();
    protected final Instant end = start.plusMillis(100);
    protected final Instant now = end;
    protected final Duration pollDelay = Duration.ofMillis(200);
    protected final Duration readingTime = pollDelay;

    private DocExampleFixture fixture;

    protected final Path fixturePath(String file) {
        return Path.of(fixture.file(file));
    }

    protected static void assertValue(Object value, String comment) {
        assertThat(value).hasToString(comment);
    }

    /** Compiles Java examples into subclasses of {@link JavaSnippet}, and loads them. */
    static final class CompiledSnippets implements AutoCloseable {
        private final URLClassLoader loader;

        /**
         * Each example is padded with blank lines, so that a compiler error reports the example's line number in its
         * Markdown page.
         */
        CompiledSnippets(List<MarkdownPage.CodeBlock> blocks, Path folder) throws IOException {
            StringWriter errors = new StringWriter();
            List<String> options =
                    List.of("-proc:none", "-d", folder.toString(), "-cp", System.getProperty("java.class.path"));
            boolean compiled = ToolProvider.getSystemJavaCompiler()
                    .getTask(
                            errors,
                            null,
                            null,
                            options,
                            null,
                            blocks.stream().map(CompiledSnippets::source).toList())
                    .call();
            assertThat(compiled).withFailMessage("%s", errors).isTrue();
            loader = new URLClassLoader(new URL[] {folder.toUri().toURL()}, JavaSnippet.class.getClassLoader());
        }

        private static JavaFileObject source(MarkdownPage.CodeBlock block) {
            String body = GETTER_WITH_VALUE.matcher(block.text()).replaceAll("assertValue($1, \"$2\");");
            String source = IMPORTS + " public class " + className(block) + " extends " + JavaSnippet.class.getName()
                    + " { public void configure() throws Exception {" + "\n".repeat(block.line())
                    + FILE.matcher(body).replaceAll("fixturePath($1)") + "}}";
            return new SimpleJavaFileObject(
                    URI.create("page:///" + className(block) + ".java"), JavaFileObject.Kind.SOURCE) {
                @Override
                public CharSequence getCharContent(boolean ignoreEncodingErrors) {
                    return source;
                }
            };
        }

        private static String className(MarkdownPage.CodeBlock block) {
            return block.toString().replaceAll("\\W", "_");
        }

        JavaSnippet instantiate(DocExampleFixture fixture, MarkdownPage.CodeBlock block)
                throws ReflectiveOperationException {
            JavaSnippet snippet = loader.loadClass(className(block))
                    .asSubclass(JavaSnippet.class)
                    .getConstructor()
                    .newInstance();
            snippet.fixture = fixture;
            return snippet;
        }

        @Override
        public void close() throws IOException {
            loader.close();
        }
    }
}
