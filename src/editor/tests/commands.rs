//! Each command, as: its name, the outline, the keys, the outline then, and something said.

use super::Bench;
use crate::editor::{Config, commands};
use std::fmt::Write;

const T: &str = "R[a[a1,a2],b+[b1[b2]],c]";
const FLAT: &str = "R[a,b,c]";
const DEEP: &str = "R[a+[b+[c+[d+[e+[f+[g+[h+[i+[j]]]]]]]]]]";
const SIDES: &str = r#"<map><node TEXT="R"><node TEXT="a" POSITION="right"><node TEXT="a1"/></node><node TEXT="l" POSITION="left"><node TEXT="l1"/></node><node TEXT="b" POSITION="right"><node TEXT="b1"/></node></node></map>"#;
const RICH: &str = r#"<map><node TEXT="R"><richcontent TYPE="NOTE"><html><body><p>a <font color="red">tpyo</font></p><p><b>x</b><img src="p.png"/></p></body></html></richcontent></node></map>"#;
const MARKDOWN: &str = r#"<map><node TEXT="R"><richcontent TYPE="NOTE" CONTENT-TYPE="plain/markdown"><text># *a*</text></richcontent></node></map>"#;
const TYPED: &str = r#"<map><attribute_registry><attribute_name NAME="size" RESTRICTED="true"><attribute_value VALUE="small"/></attribute_name></attribute_registry><node TEXT="R"><attribute NAME="n" VALUE="1" OBJECT="java.lang.Long|1"/></node></map>"#;
const CLONES: &str = r#"<map><node TEXT="R"><node TEXT="a" ID="A"><node TEXT="k" ID="K"/></node><node TEXT="b"/><node ID="A2" TREE_ID="A"><node ID="K2" TREE_ID="K"/></node></node></map>"#;
const GROUP: &str = r#"<map><node TEXT="R"><node TEXT="p"><node TEXT=""><hook NAME="FirstGroupNode"/></node><node TEXT="y"/><node TEXT="x"/><node TEXT=""><hook NAME="SummaryNode"/><node TEXT="sum"/></node><node TEXT="a"/></node></node></map>"#;
const LOCKED: &str = r#"<map><node TEXT="R"><node TEXT="safe" ENCRYPTED_CONTENT="AQIDBAUGBwg= mcIa04BSpmZseMEm62KD7xjnSW6r/kBa"/></node></map>"#;
const STYLED: &str = r##"<map><bookmarks><bookmark nodeId="A" name="Top"/></bookmarks><node TEXT="R"><hook NAME="MapStyle"><map_styles><stylenode><stylenode LOCALIZED_TEXT="styles.user-defined"><stylenode TEXT="Loud" COLOR="#ff0000"/></stylenode></stylenode></map_styles></hook><node TEXT="a" ID="A"/></node></map>"##;
const CONFLICT: &str = r#"<map><node TEXT="R"><node TEXT="ours" ID="A"/><node TEXT="CONFLICT: text changed on both sides. Ours is above, theirs is inside."><node TEXT="theirs" ID="B"/></node></node></map>"#;
const ERGO: &str = r#"<ergonotes><nodes><node name="a" image="3" expanded="true">old<node name="k" image="4"/></node><node name="s" image="0" encrypted="true"><![CDATA[x]]></node></nodes></ergonotes>"#;
const NO_NODES: &str = "<ergonotes><nodes/></ergonotes>";

#[rustfmt::skip]
const CASES: &[(&str, &str, &str, &str, &str)] = &[
    ("move_down", T, "jjjjj", "R[a[a1,a2],b+,*c]", ""),
    ("move_down", SIDES, "mllj", "R[a[a1],l[l1],b[*b1]]", ""),
    ("move_up", T, "Gkk", "R[a[a1,*a2],b+,c]", ""),
    ("move_left", T, "jjhh", "R[*a+,b+,c]", "<folds unsaved>"),
    ("move_left", SIDES, "mhh", "R[a[a1],l[*l1],b[b1]]", ""),
    ("move_right", T, "Gkll", "R[a[a1,a2],b[*b1[b2]],c]", ""),
    ("move_right", SIDES, "mhhlll", "R[*a[a1],l[l1],b[b1]]", ""),
    ("next_sibling", T, "j}", "R[a[a1,a2],*b+,c]", ""),
    ("previous_sibling", T, "G{{{", "R[*a[a1,a2],b+,c]", ""),
    ("go_to_parent", T, "jjj<Backspace>", "R[*a[a1,a2],b+,c]", ""),
    ("go_to_first", FLAT, "jjg", "*R[a,b,c]", ""),
    ("go_to_last", FLAT, "G", "R[a,b,*c]", ""),
    ("page_down", FLAT, "<PgDn>", "R[a,b,*c]", ""),
    ("page_up", FLAT, "G<PgUp>", "*R[a,b,c]", ""),
    ("half_page_down", DEEP, "0<Ctrl-D>", "R[a[b[c[d[e[f[g[h[i[*j]]]]]]]]]]", ""),
    ("half_page_up", FLAT, "G<Ctrl-U>", "*R[a,b,c]", ""),
    ("toggle_fold", T, "j<Space>", "R[*a+,b+,c]", r#"ID="ID_a" FOLDED="true">"#),
    ("toggle_fold", T, "j<Space><Space>", "R[*a[a1,a2],b+,c]", "<>"),
    ("toggle_fold", T, "Gk<Space>", "R[a[a1,a2],*b[b1[b2]],c]", r#"TEXT="b" FOLDED="false""#),
    ("toggle_fold", ERGO, "<Space>", "*a{note:old (3)}+,s{(0)}+", r#"expanded="false""#),
    ("toggle_fold", ERGO, "G<Space>", "a{note:old (3)}[k{(4)}],*s{(0)}+", "cipher is unpublished"),
    ("toggle_fold", r#"<map><node TEXT="R"><node TEXT="a"><hook NAME="AlwaysUnfoldedNode"/><node TEXT="k"/></node></node></map>"#, "j<Space>", "R[*a[k]]", "always unfolded"),
    ("fold_branch", T, "-Gk<Space>", "R[a+,*b[b1+],c]", ""),
    ("unfold_branch", "R[a+[b+[c]],d+[e]]", "j+", "R[*a[b[c]],d+]", ""),
    ("show_all", T, "0", "*R[a[a1,a2],b[b1[b2]],c]", ""),
    ("show_level_1", T, "jj1", "R[*a+,b+,c]", ""),
    ("show_level_2", T, "2", "*R[a[a1,a2],b[b1+],c]", ""),
    ("show_level_3", DEEP, "3", "*R[a[b[c+]]]", ""),
    ("show_level_4", DEEP, "4", "*R[a[b[c[d+]]]]", ""),
    ("show_level_5", DEEP, "5", "*R[a[b[c[d[e+]]]]]", ""),
    ("show_level_6", DEEP, "6", "*R[a[b[c[d[e[f+]]]]]]", ""),
    ("show_level_7", DEEP, "7", "*R[a[b[c[d[e[f[g+]]]]]]]", ""),
    ("show_level_8", DEEP, "8", "*R[a[b[c[d[e[f[g[h+]]]]]]]]", ""),
    ("show_level_9", DEEP, "9", "*R[a[b[c[d[e[f[g[h[i+]]]]]]]]]", ""),
    ("edit_text", FLAT, "je & é<Ctrl-J>2<Enter>", "R[*a & é\n2,b,c]", r#"TEXT="a &amp; é&#xa;2""#),
    ("edit_text", FLAT, "jex<Ctrl-C>", "R[*a,b,c]", "<>"),
    ("edit_text", FLAT, "jex<Backspace><Esc>", "R[*a,b,c]", "<>"),
    ("edit_text", FLAT, "je🇯🇵e\u{301}👩‍👧<Left><Backspace><Left>x<Right><Delete><Esc>", "R[*ax🇯🇵,b,c]", ""),
    ("edit_text", FLAT, "je<=q\r\nd\rx\x1b><Esc>", "R[*aq\nd\nx␛,b,c]", ""),
    ("edit_text", FLAT, "jexy<Ctrl-_><Ctrl-S>", "R[*ax,b,c]", "saved test.mm"),
    ("edit_text", "<map><node TEXT='a&#x1f;'/></map>", "eb<Esc>", "*a\x1fb", "'a&#x1f;b'"),
    ("edit_text", CLONES, "Ge!<Esc>", "R[a[k!],b,a[*k!]]", r#"<node ID="K2" TREE_ID="K"/>"#),
    ("edit_note", FLAT, "i* a  #<b><Enter><Enter>2<Esc>", "*R{note:* a  #<b>\n\n2}[a,b,c]", ""),
    ("edit_note", RICH, "i<Up><End><Ctrl-W>typo<Esc>", "*R{note:a typo\nx}", r#"<p>a <font color="red">typo</font></p><p><b>x</b><img src="p.png"/></p>"#),
    ("edit_note", RICH, "i<Ctrl-U>y<Esc>", "*R{note:a tpyo\nx}", "This loses the image p.png"),
    ("edit_note", MARKDOWN, "i!<Esc>", "*R{note:# *a*!}", "<text># *a*!</text>"),
    ("edit_note", ERGO, "ier<Esc>", "*a{note:older (3)}[k{(4)}],s{(0)}+", ">older<node"),
    ("edit_note", ERGO, "Gi", "a{note:old (3)}[k{(4)}],*s{(0)}+", "locked"),
    ("edit_note_externally", FLAT, "I", "*R[a,b,c]", r#"External("txt")"#),
    ("edit_note_externally", LOCKED, "j<Space>secret<Enter>jI", "R[safe[*a]]", "in clear"),
    ("edit_details", FLAT, "Dmore<Esc>", "*R{details:more}[a,b,c]", r#"TYPE="DETAILS""#),
    ("edit_details", ERGO, "D", "*a{note:old (3)}[k{(4)}],s{(0)}+", "ErgoNotes cannot hold details"),
    ("edit_details_externally", FLAT, "<:edit details externally>", "*R[a,b,c]", "External"),
    ("edit_html_source", RICH, "<:edit html source><Ctrl-U><=<p>x<Esc>", "*R{note:a tpyo\nx}", "never finished"),
    ("edit_html_source", RICH, "<:edit html source><Ctrl-U><html><i>x</i></html><Esc>", "*R{note:x}", "<html><i>x</i></html>"),
    ("edit_html_externally", RICH, "<:edit html externally>", "*R{note:a tpyo\nx}", r#"External("html")"#),
    ("edit_attributes", FLAT, "aok<Enter>1<Enter>ok<Enter>2<Enter>oz<Enter><Enter>Kjde!<Enter><Esc>", "*R{k=1 z=!}[a,b,c]", ""),
    ("edit_attributes", TYPED, "ae2<Enter>rn<Enter><Esc>", "*R{nn=12}", r#"<attribute NAME="nn" VALUE="12"/>"#),
    ("edit_attributes", TYPED, "aos<Tab><Enter>big<Enter>", "*R{n=1}", "size must be one of: small"),
    ("edit_attributes", TYPED, "aosize<Enter><Tab><Enter><Esc>", "*R{n=1 size=small}", "OBJECT"),
    ("edit_attributes", ERGO, "ae<Ctrl-U>alarm<Enter>o", "*a{note:old type=alarm (3)}[k{(4)}],s{(0)}+", "cannot hold other attributes"),
    ("pick_icon", FLAT, "*idea<Enter>*button_ok<Enter>*idea<Enter>*🦀<Enter>", "*R{(button_ok) (emoji-1F980)}[a,b,c]", ""),
    ("pick_icon", FLAT, "jvjv*idea<Enter>", "R[a{(idea)},*b{(idea)},c]", ""),
    ("pick_icon", ERGO, "*7<Enter>j*512<Enter>", "a{note:old (7)}[*k{(512)}],s{(0)}+", ""),
    ("edit_link", FLAT, "Lhttps://example.org<Enter>", "*R{@https://example.org}[a,b,c]", ""),
    ("edit_tags", FLAT, "#work, home<Enter>j#x, w<Tab><Enter>", "R{#work #home}[*a{#x #work},b,c]", ""),
    ("toggle_tick", FLAT, "jxjxx", "R[a{(checked)},*b{(unchecked)},c]", ""),
    ("add_tick_box", FLAT, "<:add tick box>", "*R{(unchecked)}[a,b,c]", ""),
    ("edit_image", FLAT, "<:edit image>a b.png<Enter>", "*R{@a%20b.png}[a,b,c]", "ExternalObject"),
    ("set_reminder", FLAT, "<:set reminder>2027-02-01 09:30<Enter><:set reminder>", "*R[a,b,c]", ": 2027-02-01 09:30"),
    ("clear_reminder", "R", "<:set reminder>3d<Enter><:clear reminder>", "*R", r#"<node TEXT="R" ID="ID_R"/>"#),
    ("list_reminders", FLAT, "G<:set reminder>2001-01-01<Enter>g<:list reminders>", "*R[a,b,c]", "1 reminder due: c"),
    ("add_below", FLAT, "jox<Enter>", "R[a,*x,b,c]", r#"POSITION="left""#),
    ("add_below", FLAT, "<Enter>x<Esc>u", "*R[a,b,c]", "<>"),
    ("add_below", FLAT, "jo<Esc>", "R[*a,b,c]", "<>"),
    ("add_below", NO_NODES, "ox<Enter>oy<Enter>", "x{(0)},*y{(0)}", "guid="),
    ("add_above", FLAT, "GOx<Enter>", "R[a,b,*x,c]", ""),
    ("add_child", T, "Gk<Tab>x<Enter>", "R[a[a1,a2],b[b1[b2],*x],c]", ""),
    ("add_child", CLONES, "Gk<Tab>n<Enter>", "R[a[k,n],b,a[k,*n]]", ""),
    ("move_node_down", FLAT, "jJJJ", "R[b,c,*a]", "already the last"),
    ("move_node_down", GROUP, "jjJJ", "R[p[a,x,*y,sum]]", ""),
    ("move_node_down", CLONES, "jJJ", "R[b,a[k],*a[k]]", r#"TREE_ID="A2""#),
    ("move_node_up", FLAT, "jjvjvK", "R[b,*c,a]", ""),
    ("indent", FLAT, "G>", "R[a,b[*c]]", ""),
    ("outdent", T, "jj<", "R[a[a2],*a1,b+,c]", ""),
    ("outdent", FLAT, "j<", "R[*a,b,c]", "one root"),
    ("toggle_mark", FLAT, "jvjvvjvd", "R[*b]", "cut 2 nodes"),
    ("move_to", T, "G<:move to>b2<Enter>", "R[a[a1,a2],b[b1[b2[*c]]]]", ""),
    ("sort_children", "R[n10,N9,a]", "<:sort children>", "*R[a,N9,n10]", ""),
    ("sort_children", GROUP, "j<:sort children>", "R[*p[a,y,x,sum]]", ""),
    ("new_parent", FLAT, "jvjv<:new parent>p<Enter>", "R[*p[a,b],c]", ""),
    ("join", T, "jione<Esc>}itwo<Esc>{<:join>", "R[*a b{note:one\ntwo}[a1,a2,b1[b2]],c]", ""),
    ("split_by_lines", FLAT, "je<Ctrl-J>x<Ctrl-J>y<Enter><:split by lines>", "R[*a,x,y,b,c]", ""),
    ("copy", T, "jy", "R[*a[a1,a2],b+,c]", r#"Copy("a\n  a1\n  a2")"#),
    ("cut", FLAT, "jL#ID_b<Enter>jd", "R[a{@#ID_b},*c]", "1 link now dangles"),
    ("cut", CLONES, "jd", "R[*b,a[k]]", r#"<node TEXT="a" ID="A2">"#),
    ("cut", FLAT, "d", "*R[a,b,c]", "one root"),
    ("cut", "<ergonotes><nodes><node name='a' expanded='true'>x <node name='k'/> y</node></nodes></ergonotes>", "jd", "*a{note:x\ny}", r#"text="x&#xa;y""#),
    ("paste_below", FLAT, "jdp", "R[b,*a,c]", r#"ID="ID_a""#),
    ("paste_below", FLAT, "jp<=- x\r  - [x] y\rq>", "R[a,*x[y{(checked)}],q,b,c]", "pasted 3 nodes"),
    ("paste_as_child", T, "jyGP", "R[a[a1,a2],b+,c[*a[a1,a2]]]", ""),
    ("paste_as_clone", FLAT, "jyG<:paste as clone>e!<Esc>", "R[a!,b,c[*a!]]", r#"TREE_ID="ID_a""#),
    ("paste_as_clone", "<map><node TEXT='R'><node TEXT='a' ID='X'/><node TEXT='b' ID='X'/></node></map>", "Gyg<:paste as clone>", "R[a,b,*b]", r#"TREE_ID="ID_"#),
    ("duplicate", FLAT, "j<:duplicate>", "R[a,*a,b,c]", ""),
    ("search", T, "/B2<Enter>", "*R[a[a1,a2],b+,c]", "no match for B2"),
    ("search", T, "/b2<Enter>", "R[a[a1,a2],b[b1[*b2]],c]", "<> match 1/1"),
    ("search", T, "/b2<Esc>", "*R[a[a1,a2],b+,c]", ""),
    ("search", "R[x,caf&#xe9;]", "/café<Enter>", "R[x,*café]", ""),
    ("search", RICH, "/font<Enter>", "*R{note:a tpyo\nx}", "no match"),
    ("search_regex", T, "<:search regex>^a[2-9]<Enter>", "R[a[a1,*a2],b+,c]", ""),
    ("next_match", T, "/a<Enter>nn", "R[a[a1,*a2],b+,c]", "match 3/3"),
    ("previous_match", T, "/a<Enter>N", "R[a[a1,*a2],b+,c]", ""),
    ("filter", T, "f2 -a<Enter>s", "R[b[b1[*b2]]]", r#"TEXT="c""#),
    ("filter", FLAT, "jxjxxfis:todo<Enter>", "R[*b{(unchecked)}]", "1 node found"),
    ("filter", FLAT, "fhas:hat<Enter>", "*R[a,b,c]", "has:hat: use one of"),
    ("jump", T, "<Ctrl-P>b1 b2<Enter>", "R[a[a1,a2],b[b1[*b2]],c]", "<>"),
    ("jump_to_bookmark", STYLED, "<:jump to bookmark><Enter>", "R[*a]", ""),
    ("zoom_in", T, "Gkz", "*b[b1[b2]]", "<>"),
    ("zoom_out", T, "jjzZ", "a[*a1,a2]", ""),
    ("clear", T, "fa1<Enter><Esc>", "R[a[*a1,a2],b+,c]", ""),
    ("replace", "R[aa,b,a]", "Ra<Enter>xa<Enter>nyq", "R[axa,b,*a]", "made 1 replacement"),
    ("replace", "R[aa,b,a]", "Ra<Enter>x<Enter>yau", "R[*aa,b,a]", "<>"),
    ("replace_regex", T, "<:replace regex>a(.)<Enter>$1<Enter>a", "R[a[*1,2],b+,c]", "made 2 replacements"),
    ("follow_link", T, "L#ID_b2<Enter>]", "R{@#ID_b2}[a[a1,a2],b[b1[*b2]],c]", ""),
    ("follow_link", FLAT, "j<:add connector>c<Enter>G]", "R[*a{to:ID_c},b,c]", ""),
    ("follow_link", "R", "isee https://example.org/a.<Esc>]", "*R{note:see https://example.org/a.}", r#"[Open("https://example.org/a")]"#),
    ("follow_link", "R", "Lexecute:_rm<Enter>]", "*R{@execute:_rm}", "never runs"),
    ("go_back", T, "j/c<Enter>[", "R[*a[a1,a2],b+,c]", ""),
    ("link_to_node", FLAT, "<:link to node>c<Enter>", "*R{@#ID_c}[a,b,c]", ""),
    ("add_connector", FLAT, "j<:add connector>c<Enter>", "R[*a{to:ID_c},b,c]", "<arrowlink"),
    ("label_connector", FLAT, "j<:add connector>c<Enter>G<:label connector>!<Enter>", "R[a{to:ID_c!},b,*c]", "MIDDLE_LABEL"),
    ("remove_connector", FLAT, "j<:add connector>c<Enter><:remove connector>", "R[*a,b,c]", ""),
    ("toggle_map", FLAT, "m", "*R[a,b,c]", "map:true"),
    ("toggle_pane", FLAT, "\\", "*R[a,b,c]", "pane:false"),
    ("scroll_pane_down", FLAT, "))", "*R[a,b,c]", "scroll:6"),
    ("scroll_pane_up", FLAT, "))(", "*R[a,b,c]", "scroll:3"),
    ("help", FLAT, "?/clone paste", "*R[a,b,c]", "\n                Paste a clone, as a child  :paste as clone\n\n"),
    ("palette", FLAT, ":srt", "*R[a,b,c]", "Command: sort children"),
    ("toggle_mouse", FLAT, "<:toggle mouse>", "*R[a,b,c]", "Mouse(false)"),
    ("redraw", FLAT, "<Ctrl-L>", "*R[a,b,c]", "Redraw"),
    ("save", FLAT, "e!<Esc>s", "*R![a,b,c]", "saved test.mm\n\n<>"),
    ("save_as", FLAT, "Lx<Enter>S{dir}/b.ergonotes<Enter>", "*R{note:link: x (0)}[a{(0)},b{(0)},c{(0)}]", "1 link was moved into notes"),
    ("undo", T, "jjdGu", "R[a[*a1,a2],b+,c]", "<>"),
    ("redo", FLAT, "je!<Esc>uGU", "R[*a!,b,c]", "<unsaved>"),
    ("quit", FLAT, "e<Esc>q", "*R[a,b,c]", "Quit"),
    ("quit", FLAT, "e!<Esc>q", "*R![a,b,c]", "Save your unsaved changes? y/n"),
    ("quit", FLAT, "e!<Esc>qy", "*R![a,b,c]", "<>  map:false pane:true scroll:0 [Quit]"),
    ("quit", T, "j<Space>q", "R[*a+,b+,c]", "Only folds changed"),
    ("quit", T, "j<Space>qq", "R[*a+,b+,c]", "Quit"),
    ("suspend", FLAT, "ex<Ctrl-Z>", "*R[a,b,c]", "Suspend"),
    ("export", FLAT, "<:export>html<Enter><Enter>", "*R[a,b,c]", "test.html"),
    ("export_branch", FLAT, "j<:export branch><Enter>{dir}/a<Enter><Ctrl-O>{dir}/a.md<Enter>", "*a", "imported from markdown"),
    ("open", FLAT, "<Ctrl-O>{dir}/none.mm<Enter>", "*R[a,b,c]", "no such file"),
    ("new", FLAT, "<:new>{dir}/Plans<Enter>", "*Plans", "<new>"),
    ("reload", FLAT, "je!<Esc><:reload>y", "R[*a,b,c]", "set aside"),
    ("open_version", FLAT, "e!<Ctrl-S><:open version><Enter>", "*R[a,b,c]", "this is a copy"),
    ("open_set_aside", FLAT, "e!<Esc><:reload>y<:open set aside><Enter>", "*R![a,b,c]", "<unsaved>"),
    ("open_tour", FLAT, "<:open tour>/treasure:<Enter>z", "*The treasure: [ takes you back{(bookmark)}", ""),
    ("next_change", FLAT, "Ge!<Esc>kKgc", "R[*b,a,c!]", "change 1/2"),
    ("previous_change", FLAT, "jx<Tab>n<Esc>gC", "R[a{(checked)}[*n],b,c]", "change 2/2"),
    ("show_changes", FLAT, "je two<Esc><:show changes>", "R[*a two,b,c]", "changed   /R/a two\n    text: a{+ two+}"),
    ("revert_change", FLAT, "je!<Esc>JGx<Up><:revert change>", "R[*a,b,c{(checked)}]", ""),
    ("next_conflict", CONFLICT, "!z", "*CONFLICT: text changed on both sides. Ours is above, theirs is inside.[theirs]", ""),
    ("keep_ours", CONFLICT, "!<:keep ours>", "R[*ours]", "no conflicts are left"),
    ("keep_theirs", CONFLICT, "j<:keep theirs>", "R[*theirs]", r#"<node TEXT="theirs" ID="A"/>"#),
    ("toggle_bold", "R", "<:toggle bold>", "*R", r#"<font BOLD="true"/>"#),
    ("toggle_italic", "R", "<:toggle italic><:toggle italic>", "*R", r#"<node TEXT="R" ID="ID_R"/>"#),
    ("toggle_strike", "R", "<:toggle strike>", "*R", "STRIKETHROUGH"),
    ("toggle_numbering", "R", "<:toggle numbering>", "*R", r#"NUMBERED="true""#),
    ("set_colour", "R", "<:set colour>#123456<Enter>", "*R", r##" COLOR="#123456""##),
    ("set_background", "R", "<:set background>red<Enter>", "*R", r##"BACKGROUND_COLOR="#ff0000""##),
    ("set_cloud", "R", "<:set cloud>blue<Enter>", "*R", r##"<cloud COLOR="#0000ff"/>"##),
    ("set_edge_colour", "R", "<:set edge colour>teal<Enter>", "*R", r##"<edge COLOR="#008080"/>"##),
    ("set_style", STYLED, "j<:set style>loud<Enter>", "R[*a]", r#"STYLE_REF="Loud""#),
    ("switch_side", SIDES, "jj<:switch side>", "R[a[*a1],l[l1],b[b1]]", r#"TEXT="a" POSITION="left""#),
    ("unlock", LOCKED, "j<:unlock>wrong<Enter>", "R[*safe+]", "wrong password"),
    ("unlock", LOCKED, "j<:unlock>secret<Enter>", "R[*safe[a]]", "mcIa04BSpmZseMEm62KD7xjnSW6r/kBa"),
    ("lock", LOCKED, "jlsecret<Enter>je!<Esc><:lock>lsecret<Enter>", "R[*safe[a!]]", "<unsaved>"),
    ("encrypt_branch", T, "j<:encrypt branch><Enter>pw<Enter>pw<Enter><:lock>", "R[*a+,b+,c]", "FP-AES256-V1:"),
    ("change_password", LOCKED, "jlsecret<Enter><:change password>n<Enter>n<Enter><:lock>ln<Enter>", "R[*safe[a]]", ""),
    ("remove_password", LOCKED, "jlsecret<Enter><:remove password>", "R[*safe[a]]", r#"<node TEXT="a"/>"#),
    ("switch_map", FLAT, "S{dir}/p.freeplane<Enter><:add map>M<Enter><:switch map><Enter>", "*R[a,b,c]", ""),
    ("add_map", "R", "S{dir}/p.freeplane<Enter><:add map>M<Enter>", "R,*M", "</map:map>\n<map:map>"),
    ("remove_map", "R", "S{dir}/p.freeplane<Enter><:add map>M<Enter>g<:remove map>", "*M", ""),
    ("edit_document_info", "R", "S{dir}/p.freeplanez<Enter><:edit document info>ePlans<Enter>", "*R", "title=Plans"),
    ("attach_file", "R", "S{dir}/p.freeplanez<Enter><:attach file>{dir}/test.mm<Enter><Enter>", "*R{@Objects/test.mm}", ""),
    ("extract_file", "R", "S{dir}/p.freeplane.d<Enter><:attach file>{dir}/test.mm<Enter><Enter><:extract file><Enter><Enter>", "*R{@Objects/test.mm}", "2-test.mm"),
];

#[test]
fn keys_give_the_expected_outline() {
    let failure = |&(name, start, keys, outline, said): &(&str, &str, &str, &str, &str)| {
        let mut bench = Bench::new(start);
        bench.keys(keys);
        let is_right = bench.outline() == outline && bench.said().contains(said);
        (!is_right).then(|| {
            format!(
                "{name}: {keys}\nwanted {outline} and {said:?}\ngot    {}\n{}\n",
                bench.outline(),
                bench.said()
            )
        })
    };
    let failures: String = CASES.iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "{failures}");
}

#[test]
fn every_command_has_a_case_and_keys_of_its_own() {
    let keymap = Config::default().keymap();
    for command in commands::all() {
        let how = keymap.how(command.name);
        assert!(
            CASES.iter().any(|case| case.0 == command.name && case.2.contains(&how)),
            "{} with {how}",
            command.name
        );
        assert_eq!(keymap.spell(command.name), command.keys.join(" "));
        assert!(
            keymap.keys(command.name).all(|key| keymap.command(key).unwrap().name == command.name)
        );
    }
}

/// Run with `FOLDMAP_WRITE_DOCS=1` to write the page anew.
#[test]
fn the_key_reference_is_current() {
    let code = |key: &str| format!("`{key}`");
    let mut page = String::from(
        "# Keys and commands\n\n<!-- Made from the command table: FOLDMAP_WRITE_DOCS=1 cargo test -->\n\n\
         Every command is in the palette (`:`), and can be given a key in the [config file](config.md).\n",
    );
    for (title, lists) in commands::TOPICS {
        write!(page, "\n## {title}\n\n| Keys | Command | What it does |\n|---|---|---|\n").unwrap();
        for command in lists.iter().copied().flatten() {
            let keys: Vec<_> = command.keys.iter().copied().map(code).collect();
            writeln!(page, "| {} | `{}` | {} |", keys.join(" "), command.name, command.description)
                .unwrap();
        }
    }
    for (title, rows) in commands::DIALOG_KEYS {
        write!(page, "\n## {title}\n\n| Keys | What they do |\n|---|---|\n").unwrap();
        for (keys, description) in rows {
            writeln!(
                page,
                "| {} | {description} |",
                keys.split(' ').map(code).collect::<Vec<_>>().join(" ")
            )
            .unwrap();
        }
    }
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/keys.md");
    if std::env::var_os("FOLDMAP_WRITE_DOCS").is_some() {
        std::fs::write(path, &page).unwrap();
    }
    assert_eq!(std::fs::read_to_string(path).unwrap().replace("\r\n", "\n"), page);
}
