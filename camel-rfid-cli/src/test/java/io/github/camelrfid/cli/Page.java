package io.github.camelrfid.cli;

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

/** A Markdown file of the checkout. */
record Page(Path file, Node document) {
    static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

    /** Without what builds and tools have left. */
    static final List<Path> FILES = filesIn(ROOT).toList();

    static final List<Page> ALL = FILES.stream()
            .filter(file -> file.toString().endsWith(".md"))
            .map(file -> of(file, textOf(file)))
            .toList();

    /** A fenced block. One without a language that holds endpoints has the language {@code uri}. */
    record Block(Page page, int line, String language, String text) {
        @Override
        public String toString() {
            return page + ":" + line;
        }
    }

    static Page of(Path file, String text) {
        return new Page(
                file,
                Parser.builder()
                        .includeSourceSpans(IncludeSourceSpans.BLOCKS)
                        .build()
                        .parse(text));
    }

    static Page named(String name) {
        return of(ROOT.resolve(name), textOf(ROOT.resolve(name)));
    }

    List<Block> blocks() {
        return within(document, FencedCodeBlock.class)
                .map(block -> new Block(
                        this,
                        block.getSourceSpans().get(0).getLineIndex() + 1,
                        block.getInfo().isEmpty() && block.getLiteral().startsWith("rfid:") ? "uri" : block.getInfo(),
                        block.getLiteral()))
                .toList();
    }

    List<Block> blocks(String language) {
        return blocks().stream()
                .filter(block -> block.language().equals(language))
                .toList();
    }

    Stream<String> codeInProse() {
        return within(document, Code.class).map(Code::getLiteral);
    }

    Stream<String> links() {
        return within(document, Link.class).map(Link::getDestination);
    }

    /** As GitHub makes them of the headings. */
    Stream<String> anchors() {
        return within(document, Heading.class)
                .map(heading -> within(heading, Node.class)
                        .map(node -> node instanceof Text text
                                ? text.getLiteral()
                                : node instanceof Code code ? code.getLiteral() : "")
                        .reduce("", String::concat))
                .map(title -> title.toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\w -]", "")
                        .replace(' ', '-'));
    }

    private static <T> Stream<T> within(Node parent, Class<T> type) {
        List<T> found = new ArrayList<>();
        for (Node node = parent.getFirstChild(); node != null; node = node.getNext()) {
            if (type.isInstance(node)) {
                found.add(type.cast(node));
            }
            within(node, type).forEach(found::add);
        }
        return found.stream();
    }

    static String nameOf(Path file) {
        return ROOT.relativize(file).toString().replace('\\', '/');
    }

    static String textOf(Path file) {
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
        return nameOf(file);
    }
}
