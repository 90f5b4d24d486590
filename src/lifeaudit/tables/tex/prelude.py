r"""What LaTeX, its packages and the journals' classes define, as far as tables and text need it.

It is written in LaTeX, and read before the paper. No class or package file is ever read.
"""

PRELUDE = r"""
\def\@firstoftwo#1#2{#1} \def\@secondoftwo#1#2{#2} \def\@gobble#1{} \def\empty{} \def\@empty{}
\def\makeatletter{} \def\makeatother{} \def\long{} \def\protected{} \def\ignorespaces{}
\def\AtBeginDocument#1{#1} \def\AtEndDocument#1{} \def\texorpdfstring#1#2{#1}
\def\xspace{\@ifnextchar.{}{\@ifnextchar,{}{\space}}}
\def\DeclareMathOperator{\@ifstar\@operator\@operator}
\def\@operator#1#2{\def#1{\operatorname{#2}}}
\def\DeclarePairedDelimiter#1#2#3{%
  \def#1{\@ifstar{\@paired{#2}{#3}}{\@paired{#2}{#3}}}}
\def\@paired#1#2#3{\left#1{#3}\right#2}
\def\newcolumntype#1{\@dropped}
\newcommand\@dropped[2][]{}

% Switches
\def\newboolean#1{\setboolean{#1}{false}} \let\provideboolean\newboolean \let\newbool\newboolean
\def\setboolean#1#2{\expandafter\let\csname if#1\expandafter\endcsname\csname if#2\endcsname}
\def\booltrue#1{\setboolean{#1}{true}} \def\boolfalse#1{\setboolean{#1}{false}}
\def\ifbool#1{\csname if#1\endcsname\expandafter\@firstoftwo\else\expandafter\@secondoftwo\fi}
\let\newtoggle\newbool \let\toggletrue\booltrue \let\togglefalse\boolfalse
\let\settoggle\setboolean \let\iftoggle\ifbool

% Counters
\def\newcounter#1{\expandafter\gdef\csname the#1\endcsname{\arabic{#1}}\@newcounter{#1}}
\def\@newcounter#1{\@ifnextchar[{\@newwithin{#1}}{}} \def\@newwithin#1[#2]{\@addtoreset{#1}{#2}}
\def\@arabic{\@styled\arabic} \def\@roman{\@styled\roman} \def\@Roman{\@styled\Roman}
\def\@alph{\@styled\alph} \def\@Alph{\@styled\Alph}
\def\counterwithin{\@ifstar\@addtoreset\numberwithin}
\newcommand\numberwithin[3][\arabic]{\@addtoreset{#2}{#3}%
  \expandafter\gdef\csname the#2\endcsname{\csname the#3\endcsname.#1{#2}}}
\def\counterwithout{\@ifstar\@removefromreset\@counterwithout}
\def\@counterwithout#1#2{\@removefromreset{#1}{#2}%
  \expandafter\gdef\csname the#1\endcsname{\arabic{#1}}}
\def\refstepcounter{\stepcounter}
\newcounter{chapter} \newcounter{section}[chapter] \newcounter{subsection}[section]
\newcounter{table}[chapter] \setcounter{secnumdepth}{3}
\def\@inchapter{\ifnum\value{chapter}>0 \thechapter.\fi}
\def\thetable{\@inchapter\arabic{table}} \def\thesection{\@inchapter\arabic{section}}
\def\thesubsection{\thesection.\arabic{subsection}}

% Headings
\newif\if@mainmatter \@mainmattertrue
\def\frontmatter{\@mainmatterfalse} \def\mainmatter{\@mainmattertrue} \let\backmatter\frontmatter
\newcommand\@heading[2][]{\par#2\par}
\def\@numbered#1#2{\ifnum#2>\value{secnumdepth}\else\stepcounter{#1}\fi\@heading}
\def\chapter{\@ifstar\@heading{\if@mainmatter\stepcounter{chapter}\fi\@heading}}
\def\section{\@ifstar\@heading{\@numbered{section}1}}
\def\subsection{\@ifstar\@heading{\@numbered{subsection}2}}
\def\subsubsection{\@ifstar\@heading\@heading} \let\paragraph\subsubsection \let\title\@heading
\newif\if@bookish
\def\appendix{\ifnum\value{chapter}>0 \@bookishtrue\fi
  \setcounter{section}{0}\if@bookish\setcounter{chapter}{0}%
  \gdef\thechapter{\Alph{chapter}}\else\gdef\thesection{\Alph{section}}\fi}
\def\appendices{\appendix}

% Classes that number tables in their own way
\def\@roman@tables{\gdef\thetable{\Roman{table}}}
\def\@class#1{\expandafter\let\csname class@#1\endcsname}
\@class{IEEEtran}\@roman@tables \@class{revtex4}\@roman@tables
\@class{revtex4-1}\@roman@tables \@class{revtex4-2}\@roman@tables
\def\class@book{\gdef\thesection{\thechapter.\arabic{section}}\@bookishtrue}
\@class{report}\class@book \@class{memoir}\class@book
\@class{scrbook}\class@book \@class{scrreprt}\class@book
\def\class@amsbook{\gdef\thetable{\arabic{table}}}
\def\class@elsarticle{\let\@appendix\appendix
  \def\appendix{\@appendix\gdef\thetable{\Alph{section}.\arabic{table}}}}

% Captions
\def\tbl#1#2{\caption{#1}#2} \def\processtable#1#2#3{\caption{#1}#2\par#3} \let\TABLE\processtable
\def\captionabove{\caption} \def\captionbelow{\caption}
\def\tabcaption{\captionof{table}} \def\figcaption{\captionof{figure}}
\let\tablecaption\tabcaption \let\topcaption\tabcaption \let\bottomcaption\tabcaption
\newcommand\captionbox[2][]{\@boxed{\caption{#2}}}
\newcommand\subcaptionbox[2][]{\@boxed{\subcaption{#2}}}
\def\@boxed#1{\@ifnextchar[{\@boxedoption{#1}}{\@boxedtext{#1}}}
\def\@boxedoption#1[#2]{\@boxed{#1}} \def\@boxedtext#1#2{{#1#2}}
\def\subfloat{\@ifnextchar[\@subfloat{}}
\def\@subfloat[#1]{\@ifnextchar[\@subfloat{\@boxedtext{\subcaption{#1}}}}
\let\subtable\subfloat \let\subfigure\subfloat
\def\includegraphics{\@ifstar{\@picture\@dropped}{\@picture\@dropped}}
\def\epsfig#1{\@picture}

% Tabulars
\def\table{\begin{table}} \def\endtable{\end{table}}
\def\tabular{\begin{tabular}} \def\endtabular{\end{tabular}}
\def\colrule{\hline} \def\botrule{\hline} \def\Hline{\hline} \def\midline{\hline}
\def\tableline{\hline} \def\class@iopart{\def\br{\hline}\def\mr{\hline}\def\0{}\def\lineup{}}
\newcommand\ctable[4][]{\begin{table}\@keyedcaption{#1}%
  \def\FL{\hline}\def\ML{\\\hline}\def\LL{\\\hline}\def\NN{\\}%
  \begin{tabular}{#2}#4\end{tabular}\end{table}}
\newcommand\longtblr[1][]{\begin{table}\@keyedcaption{#1}\begin{tblr}}
\def\endlongtblr{\end{tblr}\end{table}}
\let\talltblr\longtblr \let\endtalltblr\endlongtblr
\def\@head{} \def\tablefirsthead#1{\gdef\@head{#1}}
\def\tablehead#1{\ifx\@head\@empty\gdef\@head{#1}\fi} \def\tabletail#1{} \def\tablelasttail#1{}
\def\supertabular#1{\begin{tabular}{#1}\@head} \def\endsupertabular{\end{tabular}\gdef\@head{}}
\let\xtabular\supertabular \let\endxtabular\endsupertabular
"""
