package io.github.camelrfid.cli.manual;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.commonmark.node.Code;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.Heading;
import org.commonmark.node.Link;
import org.commonmark.node.Node;
import org.commonmark.node.Text;
import org.commonmark.parser.IncludeSourceSpans;
import org.commonmark.parser.Parser;

/** A parsed Markdown file of the repository. */
record MarkdownPage(Path file, Node document) {
    static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

    /** All files of the repository, except build output and hidden files. */
    static final List<Path> FILES = filesIn(ROOT).toList();

    static final List<MarkdownPage> ALL = FILES.stream()
            .filter(file -> file.toString().endsWith(".md"))
            .map(file -> of(file, readText(file)))
            .toList();

    /** A fenced code block. A block that has no language and starts with an endpoint URI gets the language {@code uri}. */
    record CodeBlock(MarkdownPage page, int line, String language, String text) {
        @Override
        public String toString() {
            return page + ":" + line;
        }
    }

    static MarkdownPage of(Path file, String text) {
        return new MarkdownPage(
                file,
                Parser.builder()
                        .includeSourceSpans(IncludeSourceSpans.BLOCKS)
                        .build()
                        .parse(text));
    }

    static MarkdownPage named(String name) {
        return of(ROOT.resolve(name), readText(ROOT.resolve(name)));
    }

    List<CodeBlock> blocks() {
        return descendants(document, FencedCodeBlock.class)
                .map(block -> new CodeBlock(
                        this,
                        block.getSourceSpans().get(0).getLineIndex() + 1,
                        block.getInfo().isEmpty() && block.getLiteral().startsWith("rfid:") ? "uri" : block.getInfo(),
                        block.getLiteral()))
                .toList();
    }

    List<CodeBlock> blocks(String language) {
        return blocks().stream()
                .filter(block -> block.language().equals(language))
                .toList();
    }

    Stream<String> codeInProse() {
        return descendants(document, Code.class).map(Code::getLiteral);
    }

    Stream<String> links() {
        return descendants(document, Link.class).map(Link::getDestination);
    }

    /** Returns the anchors that GitHub generates for the page's headings. */
    Stream<String> anchors() {
        return descendants(document, Heading.class)
                .map(heading -> descendants(heading, Node.class)
                        .map(node -> node instanceof Text text
                                ? text.getLiteral()
                                : node instanceof Code code ? code.getLiteral() : "")
                        .reduce("", String::concat))
                .map(title -> title.toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\w -]", "")
                        .replace(' ', '-'));
    }

    private static <T> Stream<T> descendants(Node parent, Class<T> type) {
        List<T> found = new ArrayList<>();
        for (Node node = parent.getFirstChild(); node != null; node = node.getNext()) {
            if (type.isInstance(node)) {
                found.add(type.cast(node));
            }
            descendants(node, type).forEach(found::add);
        }
        return found.stream();
    }

    static String relativeName(Path file) {
        return ROOT.relativize(file).toString().replace('\\', '/');
    }

    static String readText(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Stream<Path> filesIn(Path folder) {
        try (Stream<Path> children = Files.list(folder)) {
            return children
                    .filter(child -> !child.getFileName().toString().matches("target|node_modules|\\..*"))
                    .sorted()
                    .toList()
                    .stream()
                    .flatMap(child -> Files.isDirectory(child) ? filesIn(child) : Stream.of(child));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public String toString() {
        return relativeName(file);
    }
}
