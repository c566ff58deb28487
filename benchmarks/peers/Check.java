// LanguageTool's first suggestions, in the form that ../other_tools.py reads.

import java.nio.charset.StandardCharsets;
import org.languagetool.JLanguageTool;
import org.languagetool.Languages;
import org.languagetool.rules.RuleMatch;

public class Check {
    public static void main(String[] arguments) throws Exception {
        String[] texts = new String(System.in.readAllBytes(), StandardCharsets.UTF_8).split("\0");
        JLanguageTool tool = new JLanguageTool(Languages.getLanguageForShortCode("en-GB"));
        tool.check("This sentense warms it up.");
        long began = System.nanoTime();
        for (int number = 0; number < texts.length; number++) {
            String text = texts[number];
            for (RuleMatch match : tool.check(text)) {
                if (match.getSuggestedReplacements().isEmpty()) {
                    continue;
                }
                int start = text.codePointCount(0, match.getFromPos());
                int end = text.codePointCount(0, match.getToPos());
                String kind = match.getRule().isDictionaryBasedSpellingRule() ? "spell" : "grammar";
                String replacement = match.getSuggestedReplacements().get(0).replace('\n', ' ');
                System.out.printf("%d\t%d\t%d\t%s\t%s%n", number, start, end, kind, replacement);
            }
        }
        System.out.println((System.nanoTime() - began) / 1e9);
    }
}
