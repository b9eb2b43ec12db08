# Writes gap.txt: gap -q -b gap.g > gap.txt
# Each case has a line "## order length form", GAP's own symbols after "#=", and what GAP prints.

Symbol := function(x, p, degree)
  local basis;
  basis := Basis(GF(p, degree), List([0 .. degree - 1], i -> Z(p, degree)^i));
  return List(Coefficients(basis, x), IntFFE) * List([0 .. degree - 1], i -> p^i);
end;;

Case := function(p, degree, words, form, show, object)
  local word;
  SetPrintFormattingStatus("*stdout*", false);
  Print("## ", p^degree, " ", Length(words[1]), " ", form, "\n");
  for word in words do
    Print("#= ", JoinStringsWithSeparator(List(word, x -> Symbol(x, p, degree)), " "), "\n");
  od;
  SetPrintFormattingStatus("*stdout*", true);
  show(object);
  Print("\n");
end;;

Cases := function(p, degree, length)
  local z, word, words, compressed;
  z := Z(p, degree);
  word := Concatenation([0 * z, -z^0, z], List([4 .. length], i -> z^(5 * i^5)));
  words := [word, Reversed(word)];

  Case(p, degree, [word], "Print of a vector", Print, word);
  Case(p, degree, words, "View of a list", View, words);
  Case(p, degree, words, "Display of a matrix", Display, words);
  Case(p, degree, words, "String of a list", Print, String(words));
  if p^degree <= 256 then
    compressed := ImmutableMatrix(GF(p^degree), words);
    Case(p, degree, [word], "String of a compressed vector", Print, String(compressed[1]));
    Case(p, degree, words, "String of a compressed matrix", Print, String(compressed));
  fi;
end;;

Cases(2, 1, 5);
Cases(13, 1, 9);
Cases(65537, 1, 5);
Cases(2^61 - 1, 1, 4);
Cases(2, 4, 17);
Cases(17, 2, 7);
Cases(2, 18, 5);
Cases(3, 12, 5);
Cases(65537, 2, 4);

# Words over a subfield, which GAP prints in that subfield's generator.
small := [[Z(4), Z(4)^2, 0 * Z(2)], [Z(2), Z(2), Z(4)]];;
Case(2, 4, small, "Display over a subfield", Display, small);
Case(2, 18, small, "Print over a subfield", Print, small);
mixed := [Z(2, 34), Z(2, 17) + Z(2, 17)^3, Z(4)];;
Case(2, 34, [mixed], "Print over two large fields", Print, mixed);
QUIT;
