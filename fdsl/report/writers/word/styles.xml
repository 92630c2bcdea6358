<?xml version="1.0" encoding="UTF-8"?>
<!-- The look of the Word file. A style comes after the one that it is based on. -->
<w:styles xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main">
<w:docDefaults>
  <w:rPrDefault><w:rPr>
    <w:lang w:val="en-GB" w:eastAsia="zh-CN"/>
  </w:rPr></w:rPrDefault>
  <w:pPrDefault><w:pPr><w:widowControl/><w:spacing w:line="264" w:lineRule="auto"/></w:pPr></w:pPrDefault>
</w:docDefaults>
<w:style w:type="paragraph" w:default="1" w:styleId="Normal">
  <w:name w:val="Normal"/><w:qFormat/>
  <w:rPr><w:rFonts w:ascii="Arial" w:eastAsia="Microsoft YaHei" w:hAnsi="Arial" w:cs="Arial"/><w:sz w:val="19"/></w:rPr>
</w:style>
<w:style w:type="paragraph" w:styleId="BodyText">
  <w:name w:val="Body Text"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr><w:spacing w:before="100" w:after="100"/></w:pPr>
</w:style>
<w:style w:type="paragraph" w:styleId="Heading1">
  <w:name w:val="heading 1"/><w:basedOn w:val="Normal"/><w:next w:val="BodyText"/><w:qFormat/>
  <w:pPr><w:keepNext/><w:keepLines/><w:pBdr><w:bottom w:val="single" w:sz="8" w:space="3" w:color="1D5FA8"/></w:pBdr><w:spacing w:before="440" w:after="180"/><w:ind w:left="0" w:right="0" w:firstLineChars="0" w:firstLine="0"/><w:outlineLvl w:val="0"/></w:pPr>
  <w:rPr><w:b/><w:sz w:val="28"/></w:rPr>
</w:style>
<w:style w:type="paragraph" w:styleId="Heading2">
  <w:name w:val="heading 2"/><w:basedOn w:val="Normal"/><w:next w:val="BodyText"/><w:qFormat/>
  <w:pPr><w:keepNext/><w:keepLines/><w:spacing w:before="300" w:after="100"/><w:ind w:left="0" w:right="0" w:firstLineChars="0" w:firstLine="0"/><w:outlineLvl w:val="1"/></w:pPr>
  <w:rPr><w:b/><w:sz w:val="23"/></w:rPr>
</w:style>
<w:style w:type="paragraph" w:styleId="Heading3">
  <w:name w:val="heading 3"/><w:basedOn w:val="Normal"/><w:next w:val="BodyText"/><w:qFormat/>
  <w:pPr><w:keepNext/><w:keepLines/><w:spacing w:before="220" w:after="100"/><w:ind w:left="0" w:right="0" w:firstLineChars="0" w:firstLine="0"/><w:outlineLvl w:val="2"/></w:pPr>
  <w:rPr><w:b/><w:sz w:val="20"/></w:rPr>
</w:style>
<w:style w:type="paragraph" w:styleId="Heading4">
  <w:name w:val="heading 4"/><w:basedOn w:val="Normal"/><w:next w:val="BodyText"/><w:qFormat/>
  <w:pPr><w:keepNext/><w:keepLines/><w:spacing w:before="180" w:after="100"/><w:ind w:left="0" w:right="0" w:firstLineChars="0" w:firstLine="0"/><w:outlineLvl w:val="3"/></w:pPr>
  <w:rPr><w:b/><w:color w:val="58636F"/><w:sz w:val="19"/></w:rPr>
</w:style>
<w:style w:type="paragraph" w:styleId="Heading5">
  <w:name w:val="heading 5"/><w:basedOn w:val="Normal"/><w:next w:val="BodyText"/><w:qFormat/>
  <w:pPr><w:keepNext/><w:keepLines/><w:spacing w:before="160" w:after="100"/><w:ind w:left="0" w:right="0" w:firstLineChars="0" w:firstLine="0"/><w:outlineLvl w:val="4"/></w:pPr>
  <w:rPr><w:b/><w:color w:val="58636F"/><w:sz w:val="19"/></w:rPr>
</w:style>
<w:style w:type="paragraph" w:styleId="Heading6">
  <w:name w:val="heading 6"/><w:basedOn w:val="Normal"/><w:next w:val="BodyText"/><w:qFormat/>
  <w:pPr><w:keepNext/><w:keepLines/><w:spacing w:before="160" w:after="100"/><w:ind w:left="0" w:right="0" w:firstLineChars="0" w:firstLine="0"/><w:outlineLvl w:val="5"/></w:pPr>
  <w:rPr><w:b/><w:color w:val="58636F"/><w:sz w:val="19"/></w:rPr>
</w:style>
<w:style w:type="paragraph" w:styleId="Subtitle">
  <w:name w:val="Subtitle"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr><w:spacing w:before="3600" w:after="160"/></w:pPr>
  <w:rPr><w:caps/><w:color w:val="1D5FA8"/><w:spacing w:val="20"/><w:sz w:val="26"/></w:rPr>
</w:style>
<w:style w:type="paragraph" w:styleId="Title">
  <w:name w:val="Title"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr><w:pBdr><w:bottom w:val="single" w:sz="10" w:space="14" w:color="1D5FA8"/></w:pBdr><w:spacing w:before="0" w:after="400" w:line="240" w:lineRule="auto"/></w:pPr>
  <w:rPr><w:b/><w:sz w:val="56"/></w:rPr>
</w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="CoverDetail">
  <w:name w:val="Cover Detail"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr><w:spacing w:before="0" w:after="140"/><w:ind w:left="1600" w:hanging="1600"/></w:pPr>
  <w:rPr><w:sz w:val="23"/></w:rPr>
</w:style>
<w:style w:type="paragraph" w:styleId="Header">
  <w:name w:val="header"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr><w:spacing w:before="0" w:after="0" w:line="240" w:lineRule="auto"/></w:pPr>
  <w:rPr><w:color w:val="58636F"/><w:sz w:val="15"/></w:rPr>
</w:style>
<w:style w:type="paragraph" w:styleId="Footer">
  <w:name w:val="footer"/><w:basedOn w:val="Header"/><w:qFormat/>
</w:style>
<w:style w:type="paragraph" w:styleId="TOCHeading">
  <w:name w:val="TOC Heading"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr><w:keepNext/><w:pBdr><w:bottom w:val="single" w:sz="8" w:space="3" w:color="1D5FA8"/></w:pBdr><w:spacing w:before="0" w:after="180"/><w:ind w:left="0" w:right="0" w:firstLineChars="0" w:firstLine="0"/></w:pPr>
  <w:rPr><w:b/><w:sz w:val="28"/></w:rPr>
</w:style>
<w:style w:type="paragraph" w:styleId="TOC1">
  <w:name w:val="toc 1"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr><w:snapToGrid w:val="0"/><w:spacing w:before="110" w:after="10" w:line="240" w:lineRule="auto"/><w:ind w:left="0" w:right="0" w:firstLineChars="0" w:firstLine="0"/></w:pPr>
  <w:rPr><w:b/></w:rPr>
</w:style>
<w:style w:type="paragraph" w:styleId="TOC2">
  <w:name w:val="toc 2"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr><w:snapToGrid w:val="0"/><w:spacing w:before="30" w:after="0" w:line="240" w:lineRule="auto"/><w:ind w:left="440" w:right="0" w:firstLineChars="0" w:firstLine="0"/></w:pPr>
</w:style>
<w:style w:type="paragraph" w:styleId="Caption">
  <w:name w:val="caption"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr><w:snapToGrid w:val="0"/><w:spacing w:before="180" w:after="80" w:line="240" w:lineRule="auto"/><w:ind w:left="0" w:right="0" w:firstLineChars="0" w:firstLine="0"/></w:pPr>
  <w:rPr><w:sz w:val="16"/></w:rPr>
</w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="Figure">
  <w:name w:val="Figure"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr><w:keepNext/><w:snapToGrid w:val="0"/><w:spacing w:before="80" w:after="0" w:line="240" w:lineRule="auto"/><w:ind w:left="0" w:right="0" w:firstLineChars="0" w:firstLine="0"/><w:jc w:val="center"/></w:pPr>
</w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="Legend">
  <w:name w:val="Legend"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr><w:snapToGrid w:val="0"/><w:spacing w:before="60" w:after="120" w:line="240" w:lineRule="auto"/><w:ind w:left="0" w:right="0" w:firstLineChars="0" w:firstLine="0"/></w:pPr>
  <w:rPr><w:color w:val="58636F"/><w:sz w:val="15"/></w:rPr>
</w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="TableText">
  <w:name w:val="Table Text"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr><w:snapToGrid w:val="0"/><w:spacing w:before="0" w:after="0" w:line="240" w:lineRule="auto"/><w:ind w:left="0" w:right="0" w:firstLineChars="0" w:firstLine="0"/><w:jc w:val="left"/></w:pPr>
  <w:rPr><w:sz w:val="16"/></w:rPr>
</w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="TableHead">
  <w:name w:val="Table Head"/><w:basedOn w:val="TableText"/><w:qFormat/>
  <w:pPr><w:keepNext/></w:pPr>
  <w:rPr><w:b/></w:rPr>
</w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="AfterTable">
  <w:name w:val="After Table"/><w:basedOn w:val="TableText"/><w:qFormat/>
  <w:pPr><w:spacing w:line="120" w:lineRule="exact"/></w:pPr>
  <w:rPr><w:sz w:val="2"/></w:rPr>
</w:style>
<w:style w:type="paragraph" w:styleId="ListParagraph">
  <w:name w:val="List Paragraph"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr><w:spacing w:before="40" w:after="40"/><w:ind w:firstLineChars="0" w:firstLine="0"/></w:pPr>
</w:style>
<w:style w:type="paragraph" w:styleId="Quote">
  <w:name w:val="Quote"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr><w:pBdr><w:left w:val="single" w:sz="18" w:space="8" w:color="D9DEE4"/></w:pBdr><w:spacing w:before="100" w:after="100"/><w:ind w:left="360" w:right="0" w:firstLineChars="0" w:firstLine="0"/></w:pPr>
  <w:rPr><w:color w:val="58636F"/></w:rPr>
</w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="CodeBlock">
  <w:name w:val="Code Block"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr><w:shd w:val="clear" w:color="auto" w:fill="F4F6F8"/><w:snapToGrid w:val="0"/><w:spacing w:before="120" w:after="120" w:line="240" w:lineRule="auto"/><w:ind w:left="0" w:right="0" w:firstLineChars="0" w:firstLine="0"/><w:jc w:val="left"/></w:pPr>
  <w:rPr><w:rFonts w:ascii="Consolas" w:hAnsi="Consolas"/><w:noProof/><w:sz w:val="17"/></w:rPr>
</w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="Equation">
  <w:name w:val="Equation"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr><w:snapToGrid w:val="0"/><w:spacing w:before="80" w:after="80" w:line="240" w:lineRule="auto"/><w:ind w:left="0" w:right="0" w:firstLineChars="0" w:firstLine="0"/><w:jc w:val="center"/></w:pPr>
</w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="RunningEquation">
  <w:name w:val="Running Equation"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr><w:keepLines/><w:snapToGrid w:val="0"/><w:spacing w:before="60" w:after="60"/><w:ind w:left="600" w:firstLineChars="0" w:hanging="400"/><w:jc w:val="left"/></w:pPr>
</w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="CalloutPass">
  <w:name w:val="Callout Pass"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr><w:keepLines/><w:pBdr><w:top w:val="single" w:sz="4" w:space="4" w:color="E6F4EA"/><w:left w:val="single" w:sz="24" w:space="7" w:color="1A6B3C"/><w:bottom w:val="single" w:sz="4" w:space="4" w:color="E6F4EA"/></w:pBdr><w:shd w:val="clear" w:color="auto" w:fill="E6F4EA"/><w:spacing w:before="140" w:after="140"/><w:ind w:left="200" w:right="0" w:firstLineChars="0" w:firstLine="0"/></w:pPr>
</w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="CalloutFail">
  <w:name w:val="Callout Fail"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr><w:keepLines/><w:pBdr><w:top w:val="single" w:sz="4" w:space="4" w:color="FDEBE9"/><w:left w:val="single" w:sz="24" w:space="7" w:color="B3261E"/><w:bottom w:val="single" w:sz="4" w:space="4" w:color="FDEBE9"/></w:pBdr><w:shd w:val="clear" w:color="auto" w:fill="FDEBE9"/><w:spacing w:before="140" w:after="140"/><w:ind w:left="200" w:right="0" w:firstLineChars="0" w:firstLine="0"/></w:pPr>
</w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="CalloutCaution">
  <w:name w:val="Callout Caution"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr><w:keepLines/><w:pBdr><w:top w:val="single" w:sz="4" w:space="4" w:color="FDF2DC"/><w:left w:val="single" w:sz="24" w:space="7" w:color="855100"/><w:bottom w:val="single" w:sz="4" w:space="4" w:color="FDF2DC"/></w:pBdr><w:shd w:val="clear" w:color="auto" w:fill="FDF2DC"/><w:spacing w:before="140" w:after="140"/><w:ind w:left="200" w:right="0" w:firstLineChars="0" w:firstLine="0"/></w:pPr>
</w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="CalloutNeutral">
  <w:name w:val="Callout Neutral"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr><w:keepLines/><w:pBdr><w:top w:val="single" w:sz="4" w:space="4" w:color="F4F6F8"/><w:left w:val="single" w:sz="24" w:space="7" w:color="58636F"/><w:bottom w:val="single" w:sz="4" w:space="4" w:color="F4F6F8"/></w:pBdr><w:shd w:val="clear" w:color="auto" w:fill="F4F6F8"/><w:spacing w:before="140" w:after="140"/><w:ind w:left="200" w:right="0" w:firstLineChars="0" w:firstLine="0"/></w:pPr>
</w:style>
<w:style w:type="character" w:styleId="Hyperlink">
  <w:name w:val="Hyperlink"/>
  <w:rPr><w:color w:val="1D5FA8"/><w:u w:val="single"/></w:rPr>
</w:style>
<w:style w:type="character" w:customStyle="1" w:styleId="RunName">
  <w:name w:val="Model Name"/>
  <w:rPr><w:b/><w:noProof/></w:rPr>
</w:style>
<w:style w:type="character" w:customStyle="1" w:styleId="RunCode">
  <w:name w:val="Model Code"/>
  <w:rPr><w:rFonts w:ascii="Consolas" w:hAnsi="Consolas"/><w:noProof/></w:rPr>
</w:style>
<w:style w:type="character" w:customStyle="1" w:styleId="RunAside">
  <w:name w:val="Aside"/>
  <w:rPr><w:color w:val="58636F"/></w:rPr>
</w:style>
<w:style w:type="character" w:customStyle="1" w:styleId="RunSubject">
  <w:name w:val="Heading Subject"/>
  <w:rPr><w:noProof/><w:color w:val="1D5FA8"/></w:rPr>
</w:style>
<w:style w:type="character" w:customStyle="1" w:styleId="RunFigure">
  <w:name w:val="Key Figure"/>
  <w:rPr><w:b/><w:sz w:val="26"/></w:rPr>
</w:style>
<w:style w:type="character" w:customStyle="1" w:styleId="RunLabel">
  <w:name w:val="Caption Label"/>
  <w:rPr><w:b/><w:color w:val="1D5FA8"/></w:rPr>
</w:style>
<w:style w:type="character" w:customStyle="1" w:styleId="RunPass">
  <w:name w:val="Status Pass"/>
  <w:rPr><w:b/><w:color w:val="1A6B3C"/><w:shd w:val="clear" w:color="auto" w:fill="E6F4EA"/></w:rPr>
</w:style>
<w:style w:type="character" w:customStyle="1" w:styleId="RunFail">
  <w:name w:val="Status Fail"/>
  <w:rPr><w:b/><w:color w:val="B3261E"/><w:shd w:val="clear" w:color="auto" w:fill="FAD2CD"/></w:rPr>
</w:style>
<w:style w:type="character" w:customStyle="1" w:styleId="RunCaution">
  <w:name w:val="Status Caution"/>
  <w:rPr><w:b/><w:color w:val="855100"/><w:shd w:val="clear" w:color="auto" w:fill="FDF2DC"/></w:rPr>
</w:style>
<w:style w:type="character" w:customStyle="1" w:styleId="RunNeutral">
  <w:name w:val="Status Neutral"/>
  <w:rPr><w:b/><w:color w:val="58636F"/><w:shd w:val="clear" w:color="auto" w:fill="F4F6F8"/></w:rPr>
</w:style>
<w:style w:type="table" w:customStyle="1" w:styleId="TableRuled">
  <w:name w:val="Report Table"/>
  <w:tblPr>
    <w:tblBorders><w:bottom w:val="single" w:sz="4" w:space="0" w:color="D9DEE4"/><w:insideH w:val="single" w:sz="4" w:space="0" w:color="D9DEE4"/></w:tblBorders>
    <w:tblCellMar><w:top w:w="50" w:type="dxa"/><w:left w:w="70" w:type="dxa"/><w:bottom w:w="50" w:type="dxa"/><w:right w:w="70" w:type="dxa"/></w:tblCellMar>
  </w:tblPr>
  <w:tblStylePr w:type="firstRow"><w:tcPr><w:tcBorders><w:bottom w:val="single" w:sz="6" w:space="0" w:color="58636F"/></w:tcBorders><w:shd w:val="clear" w:color="auto" w:fill="E6EFFA"/></w:tcPr></w:tblStylePr>
</w:style>
<w:style w:type="table" w:customStyle="1" w:styleId="TableBare">
  <w:name w:val="Report Facts"/>
  <w:tblPr>
    <w:tblCellMar><w:top w:w="25" w:type="dxa"/><w:left w:w="70" w:type="dxa"/><w:bottom w:w="25" w:type="dxa"/><w:right w:w="70" w:type="dxa"/></w:tblCellMar>
  </w:tblPr>
</w:style>
<w:style w:type="table" w:customStyle="1" w:styleId="TableTiles">
  <w:name w:val="Report Tiles"/>
  <w:tblPr>
    <w:tblBorders><w:insideH w:val="single" w:sz="24" w:space="0" w:color="FFFFFF"/><w:insideV w:val="single" w:sz="24" w:space="0" w:color="FFFFFF"/></w:tblBorders>
    <w:tblCellMar><w:top w:w="110" w:type="dxa"/><w:left w:w="140" w:type="dxa"/><w:bottom w:w="110" w:type="dxa"/><w:right w:w="140" w:type="dxa"/></w:tblCellMar>
  </w:tblPr>
</w:style>
<w:style w:type="table" w:customStyle="1" w:styleId="TableCard">
  <w:name w:val="Report Derivation"/>
  <w:tblPr>
    <w:tblBorders><w:top w:val="single" w:sz="4" w:space="0" w:color="D9DEE4"/><w:left w:val="single" w:sz="4" w:space="0" w:color="D9DEE4"/><w:bottom w:val="single" w:sz="4" w:space="0" w:color="D9DEE4"/><w:right w:val="single" w:sz="4" w:space="0" w:color="D9DEE4"/></w:tblBorders>
    <w:tblCellMar><w:top w:w="45" w:type="dxa"/><w:left w:w="70" w:type="dxa"/><w:bottom w:w="45" w:type="dxa"/><w:right w:w="70" w:type="dxa"/></w:tblCellMar>
  </w:tblPr>
</w:style>
<w:style w:type="table" w:customStyle="1" w:styleId="TableForm">
  <w:name w:val="Report Form"/>
  <w:tblPr>
    <w:tblBorders><w:top w:val="single" w:sz="4" w:space="0" w:color="58636F"/><w:left w:val="single" w:sz="4" w:space="0" w:color="58636F"/><w:bottom w:val="single" w:sz="4" w:space="0" w:color="58636F"/><w:right w:val="single" w:sz="4" w:space="0" w:color="58636F"/><w:insideH w:val="single" w:sz="4" w:space="0" w:color="58636F"/><w:insideV w:val="single" w:sz="4" w:space="0" w:color="58636F"/></w:tblBorders>
    <w:tblCellMar><w:top w:w="100" w:type="dxa"/><w:left w:w="120" w:type="dxa"/><w:bottom w:w="100" w:type="dxa"/><w:right w:w="120" w:type="dxa"/></w:tblCellMar>
  </w:tblPr>
  <w:tblStylePr w:type="firstRow"><w:tcPr><w:tcBorders><w:bottom w:val="single" w:sz="6" w:space="0" w:color="58636F"/></w:tcBorders><w:shd w:val="clear" w:color="auto" w:fill="E6EFFA"/></w:tcPr></w:tblStylePr>
</w:style>
</w:styles>
