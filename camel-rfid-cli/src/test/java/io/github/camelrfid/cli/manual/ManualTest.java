package io.github.camelrfid.cli.manual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.camelrfid.cli.CliRun;
import io.github.camelrfid.cli.Rfid;
import java.io.IOException;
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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every route and command of every page is run on simulated readers, or stands in a tested source, or is listed here. */
class ManualTest {
    /** The commands that are not run here, and why. */
    private static final Map<String, String> NOT_RUN = Map.of(
            "(\\w+=\\S+ )?mvn .*|cd \\S+", "Maven runs this test. An example's own test runs its application",
            "camel-rfid-benchmarks/run.*", "It takes minutes, and a quiet machine",
            "java .*-jar target/.*|curl localhost:8080/.*|(\\w+=\\S+ )?target/karaf/bin/karaf",
                    "The example's own test starts the packaged application and asks it",
            "feature:.*", "It is for Karaf's console. KarafIT installs the features",
            "sudo .*", "It changes the machine",
            "(\\./)?rfid demo", "RfidTest runs it");

    private static final Set<String> RUN = Set.of("java", "yaml", "uri", "sh");
    private static final Set<String> QUOTED = Set.of("properties", "xml");
    private static final Set<String> NO_CODE = Set.of("", "text", "json", "sql");
    private static final Pattern LIKE_CODE = Pattern.compile(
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
                        .flatMap(page -> ownJava(page).stream())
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
    void everyBlockIsOfAKindThatIsTested() {
        assertThat(blocks().filter(block -> !RUN.contains(block.language())))
                .isNotEmpty()
                .allSatisfy(block -> assertThat(
                                NO_CODE.contains(block.language())
                                        ? !LIKE_CODE.matcher(block.text()).find()
                                        : QUOTED.contains(block.language()) && isInATestedSource(block))
                        .withFailMessage("%s must be marked java, yaml or sh, or stand in a tested source", block)
                        .isTrue());
    }

    static Stream<MarkdownPage> pagesWithRoutes() {
        return MarkdownPage.ALL.stream()
                .filter(page -> !ownJava(page).isEmpty() || !page.blocks("yaml").isEmpty());
    }

    /** Together, as one may ask what another tracks. */
    @ParameterizedTest
    @MethodSource("pagesWithRoutes")
    void theJavaAndYamlOfAPageRun(MarkdownPage page) throws Exception {
        run(page, java);
    }

    static Stream<MarkdownPage.CodeBlock> blocksOfUris() {
        return blocks().filter(block -> block.language().equals("uri"));
    }

    @ParameterizedTest
    @MethodSource("blocksOfUris")
    void theUrisOfABlockRun(MarkdownPage.CodeBlock block) throws Exception {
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
    void aCommandRunsOrIsListedAndNamesWhatExists(ShellExample command) {
        if (NOT_RUN.keySet().stream().anyMatch(command.text()::matches)) {
            assertThat(unknownProperties(command)).isEmpty();
            return;
        }
        assertThat(command.isRfid()).as("It is neither rfid nor in NOT_RUN").isTrue();
        assumeTrue(OS.LINUX.isCurrentOs() || !command.text().contains("--serial"), "It needs a pseudo-terminal");
        try (DocExampleFixture fixture = new DocExampleFixture(folder)) {
            command.run(fixture);
        }
    }

    @Test
    void aFaultInABlockIsFound() throws IOException {
        MarkdownPage misspelt = page("java", "from(\"rfid:mm:sim\").too(\"kafka:tags\");");
        MarkdownPage untrue = page("java", "Epc epc = Epc.decode(\"" + CliRun.SGTIN + "\");\nepc.serial(); // 1234");
        MarkdownPage failing =
                page("yaml", "- from: {uri: 'rfid:mm:sim', steps: [{to: 'rfid:mm:sim?operation=write'}]}");

        assertThatThrownBy(() -> new JavaSnippet.CompiledSnippets(misspelt.blocks(), folder))
                .hasMessageContaining("new_md_1.java:2");
        try (JavaSnippet.CompiledSnippets compiled = new JavaSnippet.CompiledSnippets(untrue.blocks(), folder)) {
            assertThatThrownBy(() -> run(untrue, compiled)).hasStackTraceContaining("6789");
            assertThatThrownBy(() -> run(failing, compiled)).hasMessageContaining("InvalidRequestException");
        }
        assertThat(isInATestedSource(
                        page("properties", "no.such = line").blocks().get(0)))
                .isFalse();
    }

    private void run(MarkdownPage page, JavaSnippet.CompiledSnippets compiled) throws Exception {
        try (DocExampleFixture fixture = new DocExampleFixture(folder);
                DocRouteRunner camel = new DocRouteRunner(fixture)) {
            for (MarkdownPage.CodeBlock block : ownJava(page)) {
                camel.add(compiled.instantiate(fixture, block));
            }
            for (MarkdownPage.CodeBlock block : page.blocks("yaml")) {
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

    private static List<MarkdownPage.CodeBlock> ownJava(MarkdownPage page) {
        return page.blocks("java").stream()
                .filter(block -> !isInATestedSource(block))
                .toList();
    }

    /** The examples, and the projects that are built outside the checkout. */
    private static final List<String> TESTED_SOURCES = sources("camel-rfid-(examples|compatibility)/.*")
            .map(text -> withoutLayout(text.replace("${camel-rfid.version}", version())))
            .toList();

    private static boolean isInATestedSource(MarkdownPage.CodeBlock block) {
        String code = withoutLayout(block.text());
        return TESTED_SOURCES.stream().anyMatch(source -> source.contains(code));
    }

    /** An example must know a property itself. Another command's property, or its test, may stand anywhere. */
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

    private static String withoutLayout(String code) {
        return code.replaceAll("\\s+", "");
    }
}
