package io.github.camelrfid.cli.manual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.camelrfid.cli.CliRun;
import io.github.camelrfid.cli.Rfid;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs the routes and commands of every Markdown page on simulated readers. Some examples cannot run in this test. Such
 * an example must be an excerpt from a project that has its own tests, or be listed in {@link #SKIPPED_COMMANDS}.
 */
@Tag("slow")
class ManualTest {
    /** Patterns of the commands that this test does not run, each with the reason. */
    private static final Map<String, String> SKIPPED_COMMANDS = Map.of(
            "(\\w+=\\S+ )?mvn .*|cd \\S+", "The build itself runs Maven, and each example's test runs its application",
            "camel-rfid-benchmarks/run.*", "The benchmarks take minutes, and need an idle machine",
            "java .*-jar target/.*|curl localhost:8080/.*|(\\w+=\\S+ )?target/karaf/bin/karaf",
                    "The example's own test starts and queries the packaged application",
            "feature:.*", "This is a Karaf console command. KarafIT installs the features",
            "(\\./)?rfid commission .* --journal .*", "The job waits for an operator. CommissionCommandTest runs it",
            "sudo .*", "The command would change the machine's configuration",
            "(\\./)?rfid demo", "RfidTest runs it");

    private static final Set<String> EXECUTED_LANGUAGES = Set.of("java", "yaml", "uri", "sh");
    private static final Set<String> QUOTED_LANGUAGES = Set.of("properties", "xml");
    private static final Set<String> DATA_LANGUAGES = Set.of("", "text", "json", "sql", "mermaid");
    private static final Pattern LOOKS_LIKE_CODE = Pattern.compile(
            "(?m)^ *(\\$ |[./]*rfid |mvn |java |sudo |curl |feature:|- (from|route):|camel\\.[\\w.-]+ *=|from\\(|\\w+\\.\\w+\\(.*;)");
    private static final Pattern PROPERTY = Pattern.compile("(?:-D|\\.jar --)(?:test=)?([\\w.-]+)");
    private static final Map<String, String> SOURCES = MarkdownPage.FILES.stream()
            .filter(file -> file.toString().matches(".*(?<!ManualTest)\\.(java|xml|yaml|properties)"))
            .collect(Collectors.toMap(MarkdownPage::relativeName, MarkdownPage::readText));

    private static JavaSnippet.CompiledSnippets java;

    @TempDir
    Path folder;

    @BeforeAll
    static void compile(@TempDir Path classes) throws IOException {
        java = new JavaSnippet.CompiledSnippets(
                MarkdownPage.ALL.stream()
                        .flatMap(page -> unquotedJavaBlocks(page).stream())
                        .toList(),
                classes);
    }

    @AfterAll
    static void close() throws IOException {
        if (java != null) {
            java.close();
        }
    }

    @Test
    void everyCodeBlockHasATestedLanguage() {
        assertThat(blocks().filter(block -> !EXECUTED_LANGUAGES.contains(block.language())))
                .isNotEmpty()
                .allSatisfy(block -> assertThat(
                                DATA_LANGUAGES.contains(block.language())
                                        ? !LOOKS_LIKE_CODE.matcher(block.text()).find()
                                        : QUOTED_LANGUAGES.contains(block.language()) && isInATestedSource(block))
                        .withFailMessage("%s must be marked java, yaml or sh, or be quoted from a tested source", block)
                        .isTrue());
    }

    static Stream<MarkdownPage> pagesWithRoutes() {
        return MarkdownPage.ALL.stream()
                .filter(page ->
                        !unquotedJavaBlocks(page).isEmpty() || !yamlRoutes(page).isEmpty());
    }

    /**
     * All routes of a page run in one Camel context, because the examples can depend on each other. For example, one
     * route tracks which tags are present, and another route lists those tags.
     */
    @ParameterizedTest
    @MethodSource("pagesWithRoutes")
    void javaAndYamlExamplesRun(MarkdownPage page) throws Exception {
        run(page, java);
    }

    private static List<MarkdownPage.CodeBlock> yamlRoutes(MarkdownPage page) {
        return page.blocks("yaml").stream().filter(block -> !isSiteFile(block)).toList();
    }

    private static boolean isSiteFile(MarkdownPage.CodeBlock block) {
        return block.language().equals("yaml")
                && block.text().lines().anyMatch(line -> line.matches("(readers|outputs|http|defaults):.*"));
    }

    static Stream<MarkdownPage.CodeBlock> siteFiles() {
        return blocks().filter(ManualTest::isSiteFile);
    }

    /**
     * Validates each site file (a gateway's YAML configuration) in the manual. Many of them are only excerpts, so the
     * test adds a reader if there is none, and fills in the placeholders. It also removes TLS settings, because their
     * key files do not exist.
     */
    @ParameterizedTest
    @MethodSource("siteFiles")
    void siteFilesAreValid(MarkdownPage.CodeBlock block) throws IOException {
        String yaml = block.text()
                .replaceAll("\\{\\{(env|file):[^}]+}}", "00001234")
                .replaceAll("(?m)^( +)tls:.*\\n?(\\1 .*\\n?)*", "");
        Files.writeString(folder.resolve("dock.json"), "{}");
        Path file = Files.writeString(
                folder.resolve("site.yaml"), yaml + (yaml.contains("readers:") ? "" : "\nreaders: {a: 'rfid:mm:sim'}"));

        CliRun run = CliRun.run("serve", file.toString(), "--check");

        assertThat(run.status()).as(run.err()).isZero();
    }

    static Stream<MarkdownPage.CodeBlock> blocksOfUris() {
        return blocks().filter(block -> block.language().equals("uri"));
    }

    @ParameterizedTest
    @MethodSource("blocksOfUris")
    void uriExamplesRun(MarkdownPage.CodeBlock block) throws Exception {
        try (DocExampleFixture fixture = new DocExampleFixture(folder);
                DocRouteRunner camel = new DocRouteRunner(fixture)) {
            for (String uri : block.text().lines().toList()) {
                camel.addUri(uri);
            }
            camel.run();
        }
    }

    static Stream<ShellExample> commands() {
        Stream<ShellExample> inBlocks = blocks().filter(
                        block -> block.language().equals("sh"))
                .flatMap(block -> ShellExample.parseAll(block.page().file(), block.text()));
        Stream<ShellExample> inProse = MarkdownPage.ALL.stream()
                .flatMap(page -> page.codeInProse()
                        .filter(code -> code.matches("\\./rfid \\S+ .*|mvn .*"))
                        .flatMap(code -> ShellExample.parseAll(page.file(), code)));
        Stream<ShellExample> inHelp = new Rfid(null)
                .commands().getSubcommands().values().stream()
                        .flatMap(command -> Stream.of(
                                command.getCommandSpec().usageMessage().footer()))
                        .flatMap(line -> ShellExample.parseAll(MarkdownPage.ROOT.resolve("rfid"), line));
        Set<String> seen = new HashSet<>();
        return Stream.of(inBlocks, inProse, inHelp)
                .flatMap(lines -> lines)
                .filter(line -> !line.isRfid() || seen.add(line.text().replace("./rfid", "rfid") + line.output()));
    }

    @ParameterizedTest
    @MethodSource("commands")
    void shellExamplesRunOrAreListedAsSkipped(ShellExample command) {
        if (SKIPPED_COMMANDS.keySet().stream().anyMatch(command.text()::matches)) {
            assertThat(unknownProperties(command)).isEmpty();
            return;
        }
        assertThat(command.isRfid())
                .as("The command must be an rfid command, or be listed in SKIPPED_COMMANDS")
                .isTrue();
        assumeTrue(OS.LINUX.isCurrentOs() || !command.text().contains("--serial"), "Pseudo-terminals need Linux");
        try (DocExampleFixture fixture = new DocExampleFixture(folder)) {
            command.run(fixture);
        }
    }

    @Test
    void brokenExamplesAreDetected() throws IOException {
        MarkdownPage misspelt = page("java", "from(\"rfid:mm:sim\").too(\"kafka:tags\");");
        MarkdownPage wrongValue =
                page("java", "Epc epc = Epc.decode(\"" + CliRun.SGTIN + "\");\nepc.serial(); // 1234");
        MarkdownPage failing =
                page("yaml", "- from: {uri: 'rfid:mm:sim', steps: [{to: 'rfid:mm:sim?operation=write'}]}");

        assertThatThrownBy(() -> new JavaSnippet.CompiledSnippets(misspelt.blocks(), folder))
                .hasMessageContaining("new_md_1.java:2");
        try (JavaSnippet.CompiledSnippets compiled = new JavaSnippet.CompiledSnippets(wrongValue.blocks(), folder)) {
            assertThatThrownBy(() -> run(wrongValue, compiled)).hasStackTraceContaining("6789");
            assertThatThrownBy(() -> run(failing, compiled)).hasMessageContaining("InvalidRequestException");
        }
        assertThat(isInATestedSource(
                        page("properties", "no.such = line").blocks().get(0)))
                .isFalse();
    }

    private void run(MarkdownPage page, JavaSnippet.CompiledSnippets compiled) throws Exception {
        try (DocExampleFixture fixture = new DocExampleFixture(folder);
                DocRouteRunner camel = new DocRouteRunner(fixture)) {
            for (MarkdownPage.CodeBlock block : unquotedJavaBlocks(page)) {
                camel.add(compiled.instantiate(fixture, block));
            }
            for (MarkdownPage.CodeBlock block : yamlRoutes(page)) {
                camel.addYaml(block.text());
            }
            camel.run();
        }
    }

    private static MarkdownPage page(String language, String code) {
        return MarkdownPage.of(MarkdownPage.ROOT.resolve("new.md"), "```" + language + "\n" + code + "\n```\n");
    }

    private static Stream<MarkdownPage.CodeBlock> blocks() {
        return MarkdownPage.ALL.stream().flatMap(page -> page.blocks().stream());
    }

    private static List<MarkdownPage.CodeBlock> unquotedJavaBlocks(MarkdownPage page) {
        return page.blocks("java").stream()
                .filter(block -> !isInATestedSource(block))
                .toList();
    }

    /** The sources of the example and compatibility projects, without whitespace. */
    private static final List<String> TESTED_SOURCES = sources("camel-rfid-(examples|compatibility)/.*")
            .map(text -> withoutWhitespace(text.replace("${camel-rfid.version}", version())))
            .toList();

    private static boolean isInATestedSource(MarkdownPage.CodeBlock block) {
        String code = withoutWhitespace(block.text());
        return TESTED_SOURCES.stream().anyMatch(source -> source.contains(code));
    }

    /**
     * Returns the system properties and test names that the command uses but that no source file mentions. For an
     * example's README, only that example and the root POM are searched.
     */
    private static List<String> unknownProperties(ShellExample command) {
        String folder = MarkdownPage.relativeName(command.page().getParent());
        String where = folder.startsWith("camel-rfid-examples/") ? "pom.xml|" + folder + "/.*" : ".*";
        return PROPERTY.matcher(command.text())
                .results()
                .map(property -> property.group(1))
                .filter(name -> !name.matches("skipTests|surefire\\..*"))
                .filter(name -> sources(where).noneMatch(text -> text.contains(name)))
                .toList();
    }

    private static Stream<String> sources(String names) {
        return SOURCES.keySet().stream()
                .filter(Pattern.compile(names).asMatchPredicate())
                .map(SOURCES::get);
    }

    private static String version() {
        return MarkdownPage.readText(Path.of("pom.xml")).split("</?version>", 3)[1];
    }

    private static String withoutWhitespace(String code) {
        return code.replaceAll("\\s+", "");
    }
}
