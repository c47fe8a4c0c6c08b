<map version="freeplane 1.9.13">
<node TEXT="The foldmap tour" FOLDED="false" ID="ID_35">
<richcontent TYPE="NOTE"><html><head></head><body><p>This is a real map, and nothing you do to it matters: try each key as you come to it.</p><p></p><p>This pane shows the note of the node under the cursor. \ hides it.</p></body></html></richcontent>
<node TEXT="Press j to go down, k to go up" POSITION="right" ID="ID_1">
<richcontent TYPE="NOTE"><html><head></head><body><p>The arrow keys and the mouse work too.</p><p>g and G go to the first and the last row.</p></body></html></richcontent>
</node>
<node TEXT="Press Space here to unfold" FOLDED="true" POSITION="right" ID="ID_6">
<richcontent TYPE="NOTE"><html><head></head><body><p>The number after a folded node is how many nodes it hides.</p></body></html></richcontent>
<node TEXT="Space again, on the row above, folds it" ID="ID_2"/>
<node TEXT="h goes out, l goes in" FOLDED="true" ID="ID_5">
<node TEXT="1 to 9 show that many levels" ID="ID_3"/>
<node TEXT="0 shows everything" ID="ID_4"/>
</node>
</node>
<node TEXT="Write" POSITION="right" ID="ID_13">
<icon BUILTIN="pencil"/>
<node TEXT="Press w, then Enter, and write a list" ID="ID_36">
<richcontent TYPE="NOTE"><html><head></head><body><p>Every letter is text until you press Esc.</p><ul><li>Enter starts the next node</li><li>Tab goes in, Shift-Tab out</li><li>[ ] at the start is a tick box</li></ul></body></html></richcontent>
</node>
<node TEXT="Press e and mend this tpyo" ID="ID_7">
<richcontent TYPE="NOTE"><html><head></head><body><p>Enter or Esc keeps what you typed. Ctrl-C discards it, and u brings it back.</p></body></html></richcontent>
</node>
<node TEXT="Enter adds a sibling, Tab a child" ID="ID_8"/>
<node TEXT="Press i to edit this note" ID="ID_9">
<richcontent TYPE="NOTE"><html><head></head><body><p>Notes keep their <b>bold</b>, <i>italics</i> and <font color="#cc3300">colours</font> when you edit them.</p><ul><li>Esc keeps what you typed</li><li>Ctrl-T switches between plain and formatted</li><li>I opens the note in your own editor</li></ul></body></html></richcontent>
</node>
<node TEXT="Press x to tick this off" ID="ID_10">
<icon BUILTIN="unchecked"/>
</node>
<node TEXT="* picks icons, a attributes, # tags" ID="ID_11" TAGS="tour">
<icon BUILTIN="idea"/>
<attribute NAME="owner" VALUE="you"/>
<attribute NAME="due" VALUE="today"/>
</node>
<node TEXT="u undoes anything, U redoes it" ID="ID_12"/>
</node>
<node TEXT="Rearrange" FOLDED="true" POSITION="right" ID="ID_18">
<icon BUILTIN="list"/>
<node TEXT="Second: press J to move me down" ID="ID_14"/>
<node TEXT="First" ID="ID_15"/>
<node TEXT="&gt; indents a node, &lt; outdents it" ID="ID_16"/>
<node TEXT="d cuts, y copies, p pastes" ID="ID_17">
<richcontent TYPE="NOTE"><html><head></head><body><p>v marks a node and V a range, to act on several at once. The mouse drags a branch.</p><p>Paste an indented list from anywhere, and it becomes a branch.</p></body></html></richcontent>
</node>
</node>
<node TEXT="Find" POSITION="left" ID="ID_28">
<icon BUILTIN="xmag"/>
<node TEXT="Press / and type treasure" FOLDED="true" ID="ID_22">
<node TEXT="Deep" FOLDED="true" ID="ID_21">
<node TEXT="Deeper" FOLDED="true" ID="ID_20">
<node TEXT="The treasure: [ takes you back" ID="ID_900">
<icon BUILTIN="bookmark"/>
</node>
</node>
</node>
</node>
<node TEXT="Press ] to follow this link" ID="ID_23" LINK="#ID_900"/>
<node TEXT="Press f and type is:todo" ID="ID_24">
<richcontent TYPE="NOTE"><html><head></head><body><p>A filter shows only what matches. Esc shows everything again.</p></body></html></richcontent>
</node>
<node TEXT="Ctrl-P jumps to any node" ID="ID_25"/>
<node TEXT="z zooms in here, Z out" FOLDED="true" ID="ID_27">
<node TEXT="One branch at a time" ID="ID_26"/>
</node>
</node>
<node TEXT="Press m for the mind map" POSITION="left" ID="ID_29">
<icon BUILTIN="mindmap"/>
<richcontent TYPE="NOTE"><html><head></head><body><p>Every key works there too. m again comes back.</p></body></html></richcontent>
</node>
<node TEXT="When you are ready" POSITION="left" ID="ID_34">
<icon BUILTIN="go"/>
<node TEXT=": runs any command" ID="ID_30"/>
<node TEXT="? lists the keys" ID="ID_31"/>
<node TEXT="s saves, q quits" ID="ID_32"/>
<node TEXT="Ctrl-O opens your own map" ID="ID_33">
<richcontent TYPE="NOTE"><html><head></head><body><p>Or start with: foldmap plans.mm</p><p>A file that does not exist yet is a new map.</p></body></html></richcontent>
</node>
</node>
</node>
</map>
